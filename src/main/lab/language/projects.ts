import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { LAB_FILE_NAME } from '../../../shared/lab-file-name';
import { isLanguageName, languageOf, type LanguageName } from '../../../shared/languages';
import { isWithin } from '../../host/paths';
import { assemblyService } from './assembly/service';
import { withC } from './assembly/with-c';
import { cService } from './c/service';
import { formatC } from './format-c';
import { labFileService } from './lab-file';
import { libraryFolder } from './library-folder';
import type { OpenDocuments } from './open-documents';
import type { LanguageService, Workspace } from './service';
import { ProjectWorkspace } from './workspace';

type Subject = LanguageName | 'lab file';

const SERVICES: Record<Subject, (project: Project) => LanguageService> = {
  c: ({ workspace }) => ({ ...cService(workspace), format: formatC(workspace) }),
  assembly: (project) =>
    withC(assemblyService(project.workspace), serviceIn(project, 'c'), project.workspace),
  'lab file': ({ workspace }) => labFileService(workspace),
};

export interface Project {
  workspace: Workspace;
  services: Partial<Record<Subject, LanguageService>>;
}

function serviceIn(project: Project, subject: Subject): LanguageService {
  return (project.services[subject] ??= SERVICES[subject](project));
}

/** Finds the project that each document belongs to, and the service for its language. */
export class Projects {
  private readonly byFolder = new Map<string, Project>();
  private readonly library = libraryFolder();
  private latest?: Project;

  /** `roots` are the real paths of the folders that the editor has open. */
  constructor(
    private readonly open: OpenDocuments,
    private readonly roots: string[],
    private readonly takesSnippets: boolean,
  ) {}

  /** A header of the library belongs to the project from which the user has come to it. */
  projectOf(document: TextDocument): Project {
    const path = this.open.pathOf(document.uri);
    if (this.latest && isWithin(this.library, path)) return this.latest;
    const folder = this.folderOf(path);
    if (!this.byFolder.has(folder)) {
      const workspace = new ProjectWorkspace(folder, this.open, this.takesSnippets);
      this.byFolder.set(folder, { workspace, services: {} });
    }
    return (this.latest = this.byFolder.get(folder)!);
  }

  serviceOf(document: TextDocument): LanguageService | undefined {
    const subject = this.subjectOf(document);
    return subject && serviceIn(this.projectOf(document), subject);
  }

  subjectOf({ uri, languageId }: TextDocument): Subject | undefined {
    const path = this.open.pathOf(uri);
    if (basename(path) === LAB_FILE_NAME) return 'lab file';
    return languageOf(path) ?? (isLanguageName(languageId) ? languageId : undefined);
  }

  /** The nearest folder with a lab file, else the editor's folder, else the file's own. */
  private folderOf(path: string): string {
    const own = dirname(path);
    for (let folder = own; ; folder = dirname(folder)) {
      if (this.roots.includes(folder) || existsSync(join(folder, LAB_FILE_NAME))) return folder;
      if (dirname(folder) === folder) return own;
    }
  }
}
