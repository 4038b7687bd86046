-- Edits a new crate's model in headless Neovim, with the settings that docs/editors.md gives.
-- Run it by `.ci/editors`, which puts those settings in `init.lua` and `hwml` on the path.

local PATIENCE_MS = 60000

local function wait_for(what, is_done)
  assert(vim.wait(PATIENCE_MS, is_done, 20), "gave up waiting for " .. what)
end

local function text()
  return table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), "\n")
end

local function go_to(pattern)
  assert(vim.fn.search(pattern, "cw") > 0, "no text matches " .. pattern)
end

local function ask(method)
  local client = assert(vim.lsp.get_clients({ name = "hwml", bufnr = 0 })[1])
  local position = vim.lsp.util.make_position_params(0, client.offset_encoding)
  return assert(client:request_sync(method, position, PATIENCE_MS, 0)).result
end

vim.cmd.edit("main.hwml.yaml")
wait_for("the server", function()
  return #vim.lsp.get_clients({ name = "hwml", bufnr = 0 }) == 1
end)
local original = text()

go_to([[wanted - \zsspeed]])
local hover = ask("textDocument/hover").contents.value
assert(hover:find("speed: float, in rpm", 1, true), hover)

-- The wide characters in front of the slip show that both sides count columns alike.
vim.cmd([[%s/^kp: { value: 0.01,/kp: { desc: "µ🔧", formula: wantd * 0 V \/ 1 rpm \/ 1 rpm,/]])
wait_for("an error in unsaved text", function()
  return #vim.diagnostic.get(0) > 0
end)
local slip = vim.diagnostic.get(0)[1]
local marked = vim.api.nvim_buf_get_text(0, slip.lnum, slip.col, slip.end_lnum, slip.end_col, {})[1]
assert(marked == "wantd", vim.inspect(slip))

go_to("wantd")
vim.lsp.buf.code_action({ apply = true })
wait_for("the quick fix", function()
  return text():find("formula: wanted * 0 V", 1, true) ~= nil and #vim.diagnostic.get(0) == 0
end)

vim.cmd("edit!")
go_to([[wanted - speed]])
vim.lsp.buf.definition()
wait_for("the definition", function()
  return vim.startswith(vim.api.nvim_get_current_line(), "wanted:")
end)

vim.lsp.buf.rename("goal")
wait_for("the rename", function()
  return text() == original:gsub("wanted", "goal")
end)

vim.cmd([[%s/"mode.running ?.*/"mode./]])
go_to([["mode\zs\.$]])
vim.o.virtualedit = "onemore"
vim.cmd("normal! l")
local offered = vim.tbl_map(function(item)
  return item.label
end, ask("textDocument/completion"))
assert(vim.list_contains(offered, "jammed"), vim.inspect(offered))

print("Neovim's edits were all answered.\n")
