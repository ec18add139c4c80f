-- Drives the server through neovim's own client. `.ci/language-server` runs this file.

local command = { assert(os.getenv("MINILANG_LSP"), "MINILANG_LSP must name the server") }
local PATIENCE = 30000 -- milliseconds

local client, exit_code
local published = {} -- The newest diagnostics of each URI, as the server sent them.

local function assert_equal(actual, expected)
  if not vim.deep_equal(actual, expected) then
    error(("expected %s, got %s"):format(vim.inspect(expected), vim.inspect(actual)), 2)
  end
end

local function wait_for(what, condition)
  assert(vim.wait(PATIENCE, condition, 5), "waited in vain for " .. what)
end

local function start()
  local show = vim.lsp.handlers["textDocument/publishDiagnostics"]
  client = vim.lsp.get_client_by_id(vim.lsp.start_client({
    cmd = command,
    flags = { debounce_text_changes = 0 },
    on_exit = function(code) exit_code = code end,
    handlers = {
      ["textDocument/publishDiagnostics"] = function(failure, result, ...)
        published[result.uri] = vim.deepcopy(result.diagnostics)
        show(failure, result, ...)
      end,
    },
  }))
  wait_for("the server to start", function() return client.initialized end)
end

-- Runs `change`, and returns the diagnostics that the server then sends for the current buffer.
local function diagnostics_after(change)
  local uri = vim.uri_from_bufnr(0)
  published[uri] = nil
  change()
  -- One fix can be several changes. The server works in order, so any answer comes after them all.
  client.request_sync("$/ping", {}, PATIENCE, 0)
  wait_for("diagnostics", function() return published[uri] end)
  return published[uri]
end

-- Makes a new buffer of `lines` the current one, and returns its diagnostics.
local function open(lines, file_format)
  vim.api.nvim_set_current_buf(vim.api.nvim_create_buf(true, false))
  vim.api.nvim_buf_set_name(0, vim.fn.tempname() .. " é.mini")
  vim.api.nvim_buf_set_lines(0, 0, -1, true, lines)
  vim.bo.fileformat = file_format or "unix"
  return diagnostics_after(function() vim.lsp.buf_attach_client(0, client.id) end)
end

local function send(method, params)
  return assert(client.request_sync(method, params, PATIENCE, 0))
end

-- Asks about the current buffer.
local function ask(method, params)
  params = vim.tbl_extend("keep", params or {}, { textDocument = { uri = vim.uri_from_bufnr(0) } })
  local response = send("textDocument/" .. method, params)
  assert_equal(response.err, nil)
  return response.result
end

-- The text at a line and UTF-16 columns, by neovim's count.
local function text_at(line, first, last)
  local text = vim.fn.getline(line + 1)
  return text:sub(vim.str_byteindex(text, first, true) + 1, vim.str_byteindex(text, last, true))
end

local function fixes_on(line)
  local place = { line = line, character = 0 }
  return ask("codeAction", { range = { start = place, ["end"] = place }, context = { diagnostics = {} } })
end

local function labels(items)
  local found = vim.tbl_map(function(item) return item.label end, items)
  table.sort(found)
  return table.concat(found, " ")
end

-- What is offered at the `|` in `line`.
local function completions(line)
  open({ "var count; var total;", (line:gsub("|", "")) })
  local _, character = vim.str_utfindex(line:match("^[^|]*"))
  return labels(ask("completion", { position = { line = 1, character = character } }))
end

local function folds()
  return vim.tbl_map(function(fold) return { fold.startLine, fold.endLine, fold.kind } end, ask("foldingRange"))
end

local function highlights()
  local types = client.server_capabilities.semanticTokensProvider.legend.tokenTypes
  local data, found, line, column = ask("semanticTokens/full").data, {}, 0, 0
  for index = 1, #data, 5 do
    local lines_down, columns_on, length, type = unpack(data, index, index + 3)
    line, column = line + lines_down, (lines_down == 0 and column or 0) + columns_on
    table.insert(found, types[type + 1] .. " " .. text_at(line, column, column + length))
  end
  return found
end

local tests = {}
local function test(name, body) table.insert(tests, { name = name, body = body }) end

test("diagnostics underline the token, with any line break and after any character", function()
  for _, file_format in ipairs({ "unix", "dos", "mac" }) do
    open({ "// é", 'print "😀é" 12;', "print 99999999999999999999;" }, file_format)
    local shown = vim.tbl_map(function(it)
      return { it.lnum, vim.fn.getline(it.lnum + 1):sub(it.col + 1, it.end_col), it.message }
    end, vim.diagnostic.get(0))
    assert_equal(shown, {
      { 1, "12", "expected `,` or `;`, found number `12`" },
      { 2, "99999999999999999999", "this number does not fit in 64 bits" },
    })
  end
end)

test("a byte-order mark in the text is a column", function()
  local range = open({ "\239\187\191scan a b;" })[1].range
  assert_equal(text_at(0, range.start.character, range["end"].character), "b")
end)

test("a diagnostic points back at the opener", function()
  local diagnostics = open({ "var a;", "while (a) {", "    a = 0;" })
  assert_equal(#diagnostics, 1)
  assert_equal(diagnostics[1].relatedInformation, { {
    message = "this `{` is not closed",
    location = {
      uri = vim.uri_from_bufnr(0),
      range = { start = { line = 1, character = 10 }, ["end"] = { line = 1, character = 11 } },
    },
  } })
end)

test("a quick fix mends the text", function()
  for broken, mended in pairs({
    ['print "😀", (1 + 2;'] = 'print "😀", (1 + 2);',
    ['print "é", (1));'] = 'print "é", (1);',
    ["print “é”;"] = 'print "é";',
    ["whlie (1) print 2;"] = "while (1) print 2;",
  }) do
    open({ "var a;", broken })
    assert_equal(fixes_on(0), {})
    local fixes = fixes_on(1)
    assert_equal({ #fixes, fixes[1] and fixes[1].kind }, { 1, "quickfix" })
    local left = diagnostics_after(function() vim.lsp.util.apply_workspace_edit(fixes[1].edit, "utf-16") end)
    assert_equal({ vim.fn.getline(2), left }, { mended, {} })
  end
end)

test("no quick fix makes up a name", function()
  assert_equal(#open({ "var = 1 + 2;" }), 1)
  assert_equal(fixes_on(0), {})
end)

test("completion offers what the grammar allows", function()
  assert_equal(completions("wh|"), "count if print scan total var while")
  assert_equal(completions('if (1) print "😀"; el|'), "count else if print scan total var while")
  assert_equal(completions("while (1) |"), "count if print scan total while")
  assert_equal(completions("print 1 + to|;"), "count total")
  assert_equal(completions("print 1 |"), "")
end)

test("completion offers nothing in a comment or a string", function()
  assert_equal(completions("// wh|"), "")
  assert_equal(completions('print "a; wh|";'), "")
  assert_equal(completions('print "a; wh|'), "")
end)

test("brackets and runs of comments fold", function()
  open({ "// a", "// b", "while (1) { // c", "  // d", "  if (2) {", "    print (3);", "  }", "}" })
  assert_equal(folds(), { { 2, 6 }, { 4, 5 }, { 0, 1, "comment" } })
  open({ "while (1) {", "  print 2;", "  print 3;" })
  assert_equal(folds(), { { 0, 2 } })
end)

test("highlighting covers the tokens, also round an error", function()
  open({ 'print "😀 if", -x // é', "", "if (x <= 10) {}" })
  assert_equal(highlights(), {
    "keyword print", 'string "😀 if"', "operator -", "variable x", "comment // é",
    "keyword if", "variable x", "operator <=", "number 10",
  })
end)

test("bad requests are refused, and the server goes on", function()
  open({ "var a;" })
  local stranger = { textDocument = { uri = "file:///not-open.mini" } }
  assert_equal(send("no/such/method", {}).err.code, -32601)
  assert_equal(send("textDocument/completion", { position = "here" }).err.code, -32602)
  assert_equal(send("textDocument/foldingRange", stranger).err.code, -32602)
  client.notify("textDocument/didChange", { textDocument = 1 })
  client.notify("textDocument/didOpen", { text = "\255 is not UTF-8" })
  local far = { line = 4000000000, character = 4000000000 }
  assert_equal(labels(ask("completion", { position = far })), "a if print scan var while")
end)

test("every feature answers on odd text", function()
  for _, line in ipairs({ "", ("{"):rep(5000), ("} é @ \" "):rep(500), "“😀” \1" }) do
    assert_equal(#open({ line }) > 0, line ~= "")
    fixes_on(0)
    folds()
    highlights()
    ask("completion", { position = { line = 0, character = 2 } })
  end
end)

test("closing a file clears its diagnostics", function()
  assert_equal(#open({ "print" }), 1)
  assert_equal(diagnostics_after(function() vim.cmd("bwipeout!") end), {})
end)

test("the server shuts down cleanly", function()
  client.stop()
  wait_for("the server to exit", function() return exit_code end)
  assert_equal(exit_code, 0)
end)

start()
local failures = 0
for _, each in ipairs(tests) do
  local passed, failure = pcall(each.body)
  io.stdout:write(each.name, " ... ", passed and "ok" or "FAILED\n" .. tostring(failure), "\n")
  failures = failures + (passed and 0 or 1)
end
if failures == 0 then
  vim.cmd("qall!")
end
