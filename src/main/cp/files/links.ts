import fs from 'node:fs';
import { codeOf } from '../../host/errors';

/** How FAT and some network disks refuse a hard link, on Linux, a Mac and Windows. */
const NO_HARD_LINKS = ['EPERM', 'ENOTSUP', 'ENOSYS', 'EISDIR', 'EINVAL'];

/** V6 moves a file by `link` and `unlink`, so on a disk with no hard links a copy must do. */
export function linkOrCopy(path: fs.PathLike, newPath: fs.PathLike): void {
  try {
    fs.linkSync(path, newPath);
  } catch (error) {
    if (!NO_HARD_LINKS.includes(codeOf(error) ?? '')) throw error;
    const { atime, mtime } = fs.statSync(path);
    fs.copyFileSync(path, newPath, fs.constants.COPYFILE_EXCL);
    fs.utimesSync(newPath, atime, mtime);
  }
}
