import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PACKAGE_ROOT } from '../../../src/main/host/installation';
import { findPeer } from '../../support/peers';
import { scratchFolder } from '../../support/scratch';

const neovim = findPeer('nvim');

/** Neovim's own client starts the server, tracks the edits and applies the answers. */
const SESSION = `
local found = {}
local command = vim.fn.json_decode(vim.env.SPS_COMMAND)
local id = vim.lsp.start_client({ cmd = command, root_dir = vim.fn.getcwd() })
vim.cmd('edit main.c')
vim.lsp.buf_attach_client(0, id)
assert(vim.wait(50000, function() return #vim.diagnostic.get(0) > 0 end))
found.error = vim.diagnostic.get(0)[1].message

local function ask(method, line, column, more)
  vim.api.nvim_win_set_cursor(0, { line, column })
  local params = vim.tbl_extend('force', vim.lsp.util.make_position_params(0, 'utf-16'), more or {})
  return vim.lsp.buf_request_sync(0, 'textDocument/' .. method, params, 50000)[id].result
end

vim.api.nvim_buf_set_lines(0, 3, 4, true, { '/* é 𝄞 */ return origin. ;' })
found.members = vim.tbl_map(function(item) return item.label end, ask('completion', 4, 28).items)
vim.api.nvim_buf_set_text(0, 3, 28, 3, 28, { 'x' })
found.hover = ask('hover', 4, 22).contents.value
found.definition = vim.uri_to_fname(ask('definition', 4, 28)[1].uri)
vim.lsp.util.apply_workspace_edit(ask('rename', 4, 28, { newName = 'across' }), 'utf-16')
local options = { tabSize = 4, insertSpaces = true }
vim.lsp.util.apply_text_edits(ask('formatting', 1, 0, { options = options }), 0, 'utf-16')
vim.cmd('silent wall')
assert(vim.wait(50000, function() return #vim.diagnostic.get(0) == 0 end))
vim.fn.writefile({ vim.fn.json_encode(found) }, 'found.json')
`;

test.skipIf(!neovim)('Neovim completes, explains, renames and formats through sps lsp', () => {
  const folder = scratchFolder({
    'session.lua': SESSION,
    'point.h': 'struct point { int x; long y; } origin;\n',
    'main.c': '#include "point.h"\nint main(void)\n{\nreturn nowhere;\n}\n',
  });
  const SPS_COMMAND = JSON.stringify([process.execPath, join(PACKAGE_ROOT, 'bin/sps.js'), 'lsp']);
  const env = { ...process.env, SPS_COMMAND, XDG_CACHE_HOME: folder, XDG_STATE_HOME: folder };
  const args = ['--clean', '--headless', '-n', '-c', 'luafile session.lua', '-c', 'qall!'];
  execFileSync(neovim!, args, { cwd: folder, env, stdio: ['ignore', 'ignore', 'inherit'] });

  const read = (name: string) => readFileSync(join(folder, name), 'utf8');
  expect(JSON.parse(read('found.json'))).toEqual({
    error: expect.stringContaining("'nowhere'"),
    members: ['x', 'y'],
    hover: expect.stringContaining('6 bytes'),
    definition: expect.stringMatching(/point\.h$/),
  });
  expect(read('point.h')).toContain('int across;');
  expect(read('main.c')).toContain('\n    /* é 𝄞 */ return origin.across;\n');
});
