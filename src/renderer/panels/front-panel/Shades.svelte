<!-- The gradients that the faces, lamps and paddles are painted with. -->
<script lang="ts">
</script>

<defs>
  <linearGradient id="bezel" x2="0" y2="1">
    <stop stop-color="#f4f1ea" />
    <stop offset="0.1" stop-color="#e2ded5" />
    <stop offset="1" stop-color="#bfbab0" />
  </linearGradient>
  <linearGradient id="sheen" x2="0.25" y2="1">
    <stop stop-color="#fff" stop-opacity="0.07" />
    <stop offset="0.6" stop-color="#fff" stop-opacity="0" />
  </linearGradient>
  <radialGradient id="lamp-dark" cy="0.4">
    <stop stop-color="#4b1717" />
    <stop offset="1" stop-color="#240b0d" />
  </radialGradient>
  <radialGradient id="lamp-lit">
    <stop stop-color="#ffe7c2" />
    <stop offset="0.45" stop-color="#ff8a54" />
    <stop offset="1" stop-color="#f0301c" />
  </radialGradient>
  <radialGradient id="lamp-halo">
    <stop offset="0.3" stop-color="var(--panel-lamp)" stop-opacity="0.6" />
    <stop offset="0.6" stop-color="var(--panel-lamp)" stop-opacity="0.17" />
    <stop offset="1" stop-color="var(--panel-lamp)" stop-opacity="0" />
  </radialGradient>
  <linearGradient id="paddle-top" x2="0" y2="1">
    <stop stop-color="#000" stop-opacity="0.3" />
    <stop offset="0.35" stop-color="#000" stop-opacity="0" />
    <stop offset="1" stop-color="#fff" stop-opacity="0.14" />
  </linearGradient>
  <linearGradient id="paddle-under" x2="0" y2="1">
    <stop stop-color="#000" stop-opacity="0.42" />
    <stop offset="1" stop-color="#000" stop-opacity="0.72" />
  </linearGradient>
  <linearGradient id="paddle-ridge" x2="0" y2="1">
    <stop stop-color="#fff" stop-opacity="0.55" />
    <stop offset="0.5" stop-color="#fff" stop-opacity="0.2" />
    <stop offset="1" stop-color="#fff" stop-opacity="0" />
  </linearGradient>
</defs>
