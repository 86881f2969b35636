<script lang="ts">
  import { description, license, version } from '../../../../package.json';
  import logo from '../../../../resources/icon.svg';
  import { dialogs } from '../../app/dialogs.svelte';
  import { DESKTOP } from '../../app/keys';
  import Button from '../../ui/Button.svelte';
  import Modal from '../../ui/Modal.svelte';
</script>

<Modal label="About SPS" width={420}>
  <div>
    <img src={logo} alt="" width="56" height="56" />
    <h2>SPS {version}</h2>
    <p>{description}.</p>
    <p class="muted">
      After H. Lycklama and C. Christensen, “A Minicomputer Satellite Processor System”, Bell System
      Technical Journal, 1978.
    </p>
    <p class="muted">{license} licence · {DESKTOP ? 'the desktop app' : 'in a browser'}</p>
    <Button label="Close" onclick={() => dialogs.close()} />
  </div>
</Modal>

<style>
  div {
    display: grid;
    justify-items: center;
    gap: var(--space-3);
    padding: var(--space-5);
    text-align: center;
    text-wrap: balance;
  }
  h2 {
    font-size: 15px;
    font-weight: 600;
  }
</style>
