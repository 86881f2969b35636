const HIGHLIGHT = 'manual-found';

/** Lights a word wherever it is in `root`, and gives those places in order. No word lights nothing. */
export function lightWord(root: Element, word: string = ''): Range[] {
  const ranges: Range[] = [];
  const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  // The search gives only letters and digits.
  const pattern = new RegExp(`(?<![\\p{L}\\p{N}])${word}`, 'giu');
  while (word && walker.nextNode()) {
    for (const { index } of walker.currentNode.nodeValue!.matchAll(pattern)) {
      const range = new Range();
      range.setStart(walker.currentNode, index);
      range.setEnd(walker.currentNode, index + word.length);
      ranges.push(range);
    }
  }
  // Older browsers have no highlights.
  CSS.highlights?.set(HIGHLIGHT, new Highlight(...ranges));
  return ranges;
}
