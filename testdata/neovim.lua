-- Has Neovim take the fix for the one warning in main.lisp, and rename limit, which stands after an emoji.
local config = { name = "lbm", cmd = { os.getenv("LBM"), "-lsp" }, root_dir = vim.fn.getcwd() }
vim.lsp.buf_attach_client(0, (vim.lsp.start or vim.lsp.start_client)(config))
assert(vim.wait(20000, function() return #vim.diagnostic.get(0) == 1 end), "no warning")

local function ask(method, line, word, more)
    vim.api.nvim_win_set_cursor(0, { line, vim.fn.getline(line):find(word, 1, true) - 1 })
    local params = vim.lsp.util.make_position_params(0, "utf-16")
    params.range = { start = params.position, ["end"] = params.position }
    local _, answer = next(vim.lsp.buf_request_sync(0, method, vim.tbl_extend("force", params, more), 20000))
    return assert(answer.result, vim.inspect(answer))
end

local fixes = ask("textDocument/codeAction", 6, "get-vim", { context = { diagnostics = {} } })
vim.lsp.util.apply_workspace_edit(fixes[1].edit, "utf-16")
vim.lsp.util.apply_workspace_edit(ask("textDocument/rename", 5, "limit", { newName = "cap" }), "utf-16")
assert(vim.wait(20000, function() return #vim.diagnostic.get(0) == 0 end), "the warning stays")
vim.cmd("wall")
