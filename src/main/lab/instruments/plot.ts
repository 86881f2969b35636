import { statSync } from 'node:fs';
import type { Findings, Plot, PlotSeries } from '../../../shared/api';
import { messageOf } from '../../../shared/errors';
import type { Column } from '../../sim/rack/number-table';
import { type Feed, rest } from '../api/feed';
import type { ProjectFiles } from '../project/project-files';
import { listProject } from '../project/search';
import { GrowingTable } from './growing-table';

const REFRESH_MS = 250;
/** Listing the project costs more than looking at one file. */
const REFRESHES_PER_LISTING = 4;
const MOST_FILES = 5000;
const MOST_SERIES = 12;
/** Each stretch of rows gives its lowest and its highest point. */
const STRETCHES = 400;

function csvFiles(files: ProjectFiles): Findings<string> {
  const changedAt = (path: string): number => {
    try {
      const status = statSync(files.hostPath(path));
      return status.isFile() ? status.mtimeMs : NaN;
    } catch {
      return NaN;
    }
  };
  const { found: paths, shortfall } = listProject(files, MOST_FILES);
  const found = paths
    .filter((path) => /\.[ct]sv$/i.test(path))
    .map((path) => ({ path, time: changedAt(path) }))
    .filter(({ time }) => !isNaN(time))
    .sort((a, b) => b.time - a.time)
    .map(({ path }) => path);
  return { found, shortfall };
}

function thinned({ name, values }: Column, xs?: number[]): PlotSeries {
  const stretch = Math.ceil(values.length / STRETCHES);
  const kept: number[] = [];
  for (let start = 0; start < values.length; start += stretch) {
    let [low, high] = [-1, -1];
    for (let row = start; row < Math.min(start + stretch, values.length); row++) {
      if (isNaN(values[row]) || (xs && isNaN(xs[row]))) continue;
      if (low < 0 || values[row] < values[low]) low = row;
      if (high < 0 || values[row] >= values[high]) high = row;
    }
    if (low >= 0) kept.push(...new Set([Math.min(low, high), Math.max(low, high)]));
  }
  return {
    name,
    x: kept.map((row) => xs?.[row] ?? row + 1),
    y: kept.map((row) => values[row]),
    latest: values.findLast(Number.isFinite)!,
  };
}

/** The first column is the horizontal axis if it rises and is not the only one. */
export function plotOf(columns: Column[]): Pick<Plot, 'rows' | 'xName' | 'series' | 'shortfall'> {
  const usable = columns.filter(({ values }) => values.some(Number.isFinite));
  const rises = ({ values }: Column): boolean =>
    !values.some((value, row) => value < values[row - 1]) &&
    (values.length < 2 || values[0] !== values.at(-1));
  const axis = usable.length > 1 && rises(usable[0]) ? usable.shift() : undefined;
  return {
    rows: columns[0]?.values.length ?? 0,
    xName: axis?.name ?? 'row',
    series: usable.slice(0, MOST_SERIES).map((column) => thinned(column, axis?.values)),
    shortfall:
      usable.length > MOST_SERIES ? `Only the first ${MOST_SERIES} columns are drawn.` : undefined,
  };
}

/** Follows `chosen`, or else whichever CSV file of the project was written last. */
export async function watchPlot(
  project: ProjectFiles,
  chosen: string | undefined,
  feed: Feed<Plot>,
): Promise<never> {
  let listing: Findings<string> = { found: [] };
  let table: GrowingTable | undefined;
  let drawn = plotOf([]);
  let sent: string | undefined;
  for (let turn = 0; ; turn++) {
    if (turn % REFRESHES_PER_LISTING === 0) listing = csvFiles(project);
    const files = listing.found;
    const path = files.find((file) => file === chosen) ?? files.at(0);
    let problem: string | undefined;
    try {
      const host = path && project.hostPath(path);
      if (host !== table?.path)
        [table, drawn] = [host ? new GrowingTable(host) : undefined, plotOf([])];
      if (await table?.catchUp()) drawn = plotOf(table!.columns);
    } catch (error) {
      [problem, table, drawn] = [
        `${path} cannot be drawn: ${messageOf(error)}.`,
        undefined,
        plotOf([]),
      ];
    }
    const plot = {
      ...drawn,
      files,
      path,
      problem,
      shortfall: drawn.shortfall ?? listing.shortfall,
    };
    const text = JSON.stringify(plot);
    if (text !== sent) await feed.send(plot);
    sent = text;
    await rest(feed, REFRESH_MS);
  }
}
