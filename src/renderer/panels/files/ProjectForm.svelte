<script lang="ts">
  import type { ProjectEntry } from '../../../shared/lab-file';
  import { lab } from '../../app/lab';
  import { workspace } from '../../app/workspace.svelte';
  import FormDialog from '../../ui/FormDialog.svelte';
  import { splitFlags } from './flag-words';
  import { usualMakefile } from './project-commands';

  const { project: old, satellites } = workspace.state;
  let compiler = $state(old.compiler ?? 'builtin');
  let satellite = $state(old.satellite);
  let usesMake = $state(old.makefile !== undefined);
  const texts = $state({
    files: old.files?.join('\n') ?? '',
    makefile: old.makefile ?? usualMakefile() ?? 'Makefile',
    target: old.target ?? '',
    flags: old.flags?.join(' ') ?? '',
    arguments: old.arguments?.join('\n') ?? '',
    compilerPath: old.compilerPath ?? '',
  });

  /** A list whose text was not touched stays exactly as it was. */
  function listOf(key: 'files' | 'arguments', between: RegExp): string[] | undefined {
    if (texts[key] === (old[key]?.join('\n') ?? '')) return old[key];
    return unlessEmpty(texts[key].split(between).filter(Boolean));
  }

  const unlessEmpty = (list: string[]): string[] | undefined =>
    list.length > 0 ? list : undefined;

  function save(): Promise<void> {
    const project: ProjectEntry = {
      ...old,
      files: listOf('files', /\s*\n\s*/),
      makefile: usesMake ? texts.makefile.trim() : undefined,
      target: (usesMake && texts.target.trim()) || undefined,
      compiler: compiler === 'gcc' ? compiler : undefined,
      compilerPath: (compiler === 'gcc' && texts.compilerPath.trim()) || undefined,
      flags:
        texts.flags === old.flags?.join(' ') ? old.flags : unlessEmpty(splitFlags(texts.flags)),
      arguments: listOf('arguments', /\n/),
      satellite,
    };
    return lab.call('lab.saveProject', { project });
  }
</script>

<FormDialog title="Project settings" action="Save" submit={save}>
  <label class="field">
    <span>Built by</span>
    <select bind:value={usesMake}>
      <option value={false}>SPS, from the sources</option>
      <option value={true}>make</option>
    </select>
  </label>
  {#if usesMake}
    <div class="fields">
      <label class="field">
        <span>Makefile</span>
        <input class="machine" required bind:value={texts.makefile} />
        <small>It can run any command.</small>
      </label>
      <label class="field">
        <span>Target</span>
        <input class="machine" placeholder="its first" bind:value={texts.target} />
        <small>NAME=value may follow.</small>
      </label>
    </div>
  {:else}
    <label class="field">
      <span>Files</span>
      <textarea class="machine" rows="3" placeholder="src/*.c" bind:value={texts.files}></textarea>
      <small>
        A name or a pattern on each line. With none, Run finds what the open program needs.
      </small>
    </label>
  {/if}
  <div class="fields">
    <label class="field">
      <span>Compiler</span>
      <select bind:value={compiler}>
        <option value="builtin">bundled</option>
        <option value="gcc">pdp11-aout-gcc</option>
      </select>
    </label>
    <label class="field">
      <span>Satellite for runs from a shell</span>
      <select bind:value={satellite}>
        <option value={undefined}>a fresh simulated one</option>
        {#each satellites as { name } (name)}<option value={name}>{name}</option>{/each}
      </select>
    </label>
  </div>
  {#if compiler === 'gcc'}
    <label class="field">
      <span>Path of the compiler</span>
      <input class="machine" placeholder="found on the PATH" bind:value={texts.compilerPath} />
    </label>
  {/if}
  <label class="field">
    <span>Flags</span>
    <input class="machine" placeholder="-O0 -g -DNAME=1 -Iinclude" bind:value={texts.flags} />
  </label>
  <label class="field">
    <span>Arguments</span>
    <textarea class="machine" rows="2" bind:value={texts.arguments}></textarea>
    <small>One on each line.</small>
  </label>
</FormDialog>
