import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { languageOf } from '../../../shared/languages';
import { decodeSource } from '../../host/source-text';
import { MAX_TEXT_BYTES, ProjectFiles } from '../project/project-files';
import { listProject } from '../project/search';
import type { OpenDocuments } from './open-documents';
import { recent } from './recent';
import type { SourceSettings, Workspace } from './service';
import { readSettings } from './settings';

/** One project folder: the editor's open texts, laid over the disk. */
export class ProjectWorkspace implements Workspace {
  private readonly saved = new Map<string, { stamp: string; document: TextDocument }>();
  private readonly settings = new Map<string, () => SourceSettings>();

  private readonly listed = recent(() =>
    listProject(new ProjectFiles(this.folder))
      .found.filter(languageOf)
      .map((name) => join(this.folder, name)),
  );

  /** `folder` is a real path. */
  constructor(
    readonly folder: string,
    private readonly open: OpenDocuments,
    readonly takesSnippets: boolean,
  ) {}

  document(path: string): TextDocument | undefined {
    return this.open.at(path) ?? this.onDisk(path);
  }

  pathOf(document: TextDocument): string {
    return this.open.pathOf(document.uri);
  }

  files(): string[] {
    return this.listed();
  }

  settingsOf(path: string): SourceSettings {
    if (!this.settings.has(path)) {
      this.settings.set(
        path,
        recent(() => readSettings(this.folder, path, this.open.at(path)?.getText())),
      );
    }
    return this.settings.get(path)!();
  }

  private onDisk(path: string): TextDocument | undefined {
    try {
      const status = statSync(path);
      if (!status.isFile() || status.size > MAX_TEXT_BYTES) return undefined;
      const stamp = `${status.mtimeMs} ${status.ctimeMs} ${status.size}`;
      if (this.saved.get(path)?.stamp !== stamp) {
        const { text } = decodeSource(readFileSync(path));
        const document = TextDocument.create(pathToFileURL(path).href, '', 0, text);
        this.saved.set(path, { stamp, document });
      }
      return this.saved.get(path)!.document;
    } catch {
      // What cannot be read has nothing to find.
      return undefined;
    }
  }
}
