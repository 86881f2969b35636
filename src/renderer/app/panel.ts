import type { Component } from 'svelte';
import type { SatelliteSummary } from '../../shared/api';
import type { Command } from './commands';

export interface SatelliteProps {
  satellite: SatelliteSummary;
}

/** A panel is mounted only while it is in sight, so a hidden one watches nothing. */
export type PanelDefinition = {
  id: string;
  title: string;
  /** The panel whose tabs it joins when it is opened. */
  beside?: string;
  commands?: Command[];
  /** Shown at the end of its row of tabs, while it is in front. */
  tools?: Component;
  /** It also serves a paper tape that has taken the line, when there is no connection. */
  servesTape?: boolean;
  /** When this turns true of the window's satellite, a closed panel opens by itself. */
  wanted?(satellite: SatelliteSummary): boolean;
  /** Runs once as the window opens, whether or not the panel is in sight. */
  start?(): unknown;
} & (
  | { component: Component }
  /** Mounted anew for each satellite and each connection to it, and only while there is one. */
  | { satelliteComponent: Component<SatelliteProps> }
);
