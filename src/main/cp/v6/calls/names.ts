/** The system calls that take path names. */

import { CallError } from '../../call-error';
import type { Call } from '../call';
import { USER_ID } from '../inodes';
import { MODE } from '../structures';

const MAY_READ = 1;
const MAY_WRITE = 2;

export async function open(call: Call): Promise<number> {
  const path = await call.path(0);
  const { files, folder } = call.process;
  const wanted = call.args[1] + 1;
  const access = { read: (wanted & MAY_READ) !== 0, write: (wanted & MAY_WRITE) !== 0 };
  files.needFree(1);
  return files.add(call.fileSystem.open(path, folder, access));
}

export async function creat(call: Call): Promise<number> {
  const path = await call.path(0);
  const { files, folder } = call.process;
  files.needFree(1);
  return files.add(call.fileSystem.create(path, folder, call.args[1]));
}

export async function link(call: Call): Promise<void> {
  const [path, newPath] = await Promise.all([call.path(0), call.path(1)]);
  const { fileSystem, process, program } = call;
  // V6's mv links a folder and unlinks the old name. No host lets a folder have both meanwhile.
  if (program.isV6 && fileSystem.renameIfFolder(path, newPath, process.folder)) {
    program.renamedFolder = path;
  } else {
    fileSystem.link(path, newPath, process.folder);
  }
}

export async function rename(call: Call): Promise<void> {
  const [path, newPath] = await Promise.all([call.path(0), call.path(1)]);
  call.fileSystem.rename(path, newPath, call.process.folder);
}

export async function unlink(call: Call): Promise<void> {
  const path = await call.path(0);
  if (path === call.program.renamedFolder) call.program.renamedFolder = undefined;
  else call.fileSystem.unlink(path, call.process.folder);
}

export async function chdir(call: Call): Promise<void> {
  call.process.folder = call.fileSystem.folder(await call.path(0), call.process.folder);
}

export async function mknod(call: Call): Promise<void> {
  const path = await call.path(0);
  const mode = call.args[1];
  if ((mode & MODE.type) !== MODE.directory) throw new CallError('EPERM');
  call.fileSystem.makeFolder(path, call.process.folder, mode);
}

export async function chmod(call: Call): Promise<void> {
  call.fileSystem.changeMode(await call.path(0), call.process.folder, call.args[1]);
}

/** V6's `mkdir` gives the new folder to the user, who has it already. */
export async function chown(call: Call): Promise<void> {
  call.fileSystem.status(await call.path(0), call.process.folder);
  if ((call.args[1] & 0xff) !== USER_ID) throw new CallError('EPERM');
}

export async function stat(call: Call): Promise<void> {
  const status = call.fileSystem.status(await call.path(0), call.process.folder);
  call.storeStatus(call.args[1], status);
}
