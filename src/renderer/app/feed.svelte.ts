import type { FeedName, FeedParams, FeedValue } from '../../shared/api';
import { lab } from './lab';
import { sentenceOf } from './notices.svelte';

export interface Watched<Value> {
  readonly value?: Value;
  readonly problem?: string;
}

/** The latest value of a feed, for as long as the component that calls this is mounted. */
export function watched<Name extends FeedName>(
  name: Name,
  params: () => FeedParams<Name>,
  onValue?: (value: FeedValue<Name>) => void,
): Watched<FeedValue<Name>> {
  let latest = $state.raw<Watched<FeedValue<Name>>>({});
  // Compared as JSON, so that the feed restarts only when the parameters really differ.
  const key = $derived(JSON.stringify(params()));
  $effect(() =>
    lab.watch(
      name,
      JSON.parse(key),
      (value) => {
        latest = { value };
        onValue?.(value);
      },
      (error) => (latest = { problem: sentenceOf(error) }),
    ),
  );
  return {
    get value() {
      return latest.value;
    },
    get problem() {
      return latest.problem;
    },
  };
}
