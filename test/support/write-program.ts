import { writeOutputs } from '../../src/main/host/output';
import { programOutputs, type LinkedProgram } from '../../src/main/toolchain/ld/program';

export function writeProgram(program: LinkedProgram, path: string, directory: string) {
  writeOutputs(programOutputs(program, path, directory));
}
