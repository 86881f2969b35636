/** Up, Down, Home and End move the focus among the items of the list, by default that which hears the key. */
export function moveAmong(
  selector: string,
  event: KeyboardEvent,
  list: Element = event.currentTarget as Element,
): void {
  const items = [...list.querySelectorAll<HTMLElement>(selector)];
  const index = items.findIndex((item) => item.contains(document.activeElement));
  const next = { ArrowUp: index - 1, ArrowDown: index + 1, Home: 0, End: items.length - 1 }[
    event.key
  ];
  if (next === undefined) return;
  event.preventDefault();
  items[next]?.focus();
}
