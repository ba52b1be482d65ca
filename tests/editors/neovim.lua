-- Uses the server as a person would, and writes what Neovim showed to seen.json. The manual's recipe has been loaded.
local seen = {}

local function wait_for(what, read)
  local result
  assert(vim.wait(120000, function()
    result = read()
    return result
  end, 50), 'gave up waiting for ' .. what)
  return result
end

local function codes(buffer)
  local warnings = vim.diagnostic.get(buffer, { severity = vim.diagnostic.severity.WARN })
  return vim.tbl_map(function(found) return found.code end, warnings)
end

local function text_of(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, true), '\n')
end

vim.cmd.edit('Scene.cs')
local scene = vim.api.nvim_get_current_buf()
seen.codes = wait_for('a squiggle', function() return #codes(scene) > 0 and codes(scene) end)
seen.hint = wait_for('an inlay hint', function() return vim.lsp.inlay_hint.get({ bufnr = scene })[1] end).inlay_hint.label

vim.fn.search('mesh =')
vim.lsp.buf.hover()
local float = wait_for('the hover', function() return vim.b[scene].lsp_floating_preview end)
seen.hover = text_of(vim.api.nvim_win_get_buf(float))
vim.api.nvim_win_close(float, true)

local client = vim.lsp.get_clients({ name = 'disposal' })[1]
local position = vim.lsp.util.make_position_params(0, client.offset_encoding)
seen.lifetime = client:request_sync('disposal/lifetime', position, 120000, scene).result

-- Without its finalizer the mesh needs no care, so an unsaved edit in one buffer must clear the other.
vim.cmd.split('Mesh.cs')
vim.cmd('silent global/\\~Mesh/delete')
wait_for('the other buffer to be cleared', function() return #codes(scene) == 0 end)
vim.cmd('silent undo')
wait_for('the squiggle to return', function() return #codes(scene) > 0 end)
vim.cmd.wincmd('p')

vim.cmd.DisposalCheck()
local quickfix = wait_for('the quickfix list', function() return #vim.fn.getqflist() > 0 and vim.fn.getqflist() end)
seen.quickfix = vim.tbl_map(function(item) return item.text:sub(1, 5) end, quickfix)
vim.cmd.cclose()

vim.api.nvim_set_current_win(vim.fn.bufwinid(scene))
local finding = vim.diagnostic.get(scene)[1]
vim.api.nvim_win_set_cursor(0, { finding.lnum + 1, finding.col })
vim.lsp.buf.code_action({ apply = true, filter = function(action) return action.isPreferred end })
wait_for('the fix', function() return #codes(scene) == 0 end)
seen.fixed = text_of(scene)

vim.fn.writefile({ vim.json.encode(seen) }, 'seen.json')
