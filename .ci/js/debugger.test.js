// Drives lbm -dap with Microsoft's client. LBM is the command, and EXAMPLES the folder of examples.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { test } = require("node:test");
const { DebugClient } = require("@vscode/debugadapter-testsupport");

const cruise = path.join(process.env.EXAMPLES, "cruise");

function script(t, text) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "lbm "));
  t.after(() => fs.rmSync(folder, { recursive: true }));
  fs.writeFileSync(path.join(folder, "å.lisp"), text);
  return path.join(folder, "å.lisp");
}

async function start(t) {
  const client = new DebugClient(process.env.LBM, "-dap", "lbm");
  client.defaultTimeout = 20000;
  await client.start();
  t.after(() => client.stop());
  return client;
}

async function top(client, stopped) {
  const { body } = await client.stackTraceRequest({ threadId: stopped.body.threadId });
  return body.stackFrames[0];
}

async function step(client, request) {
  const [stopped] = await Promise.all([client.waitForEvent("stopped"), client[request]({ threadId: 1 })]);
  const frame = await top(client, stopped);
  return `${frame.name}:${frame.line}`;
}

test("a breakpoint, variables, steps and the end", async (t) => {
  const program = script(t, "(defun f (xs)\n; moved\n  (length xs))\n(f '(1 (2 3)))\n(print 'done)\n(exit 3)");
  const client = await start(t);
  await client.hitBreakpoint({ program }, { path: program, line: 2 }, { path: program, line: 3 }, { path: program, line: 3 });
  const frameId = (await client.stackTraceRequest({ threadId: 1 })).body.stackFrames[0].id;
  const [locals] = (await client.scopesRequest({ frameId })).body.scopes;
  const [xs] = (await client.variablesRequest(locals)).body.variables;
  assert.deepEqual((await client.variablesRequest(xs)).body.variables.map((v) => v.value), ["1", "(2 3)"]);
  assert.equal((await client.evaluateRequest({ frameId, expression: "(+ 1 (car xs))" })).body.result, "2");
  await assert.rejects(client.evaluateRequest({ frameId, expression: "nothing" }), /not bound/);
  assert.equal(await step(client, "stepOutRequest"), "top level:4");
  assert.equal(await step(client, "nextRequest"), "top level:5");
  const [exited] = await Promise.all([client.waitForEvent("exited"), client.assertOutput("stdout", "done\n"), client.continueRequest({ threadId: 1 })]);
  assert.equal(exited.body.exitCode, 3);
});

test("an error stops, and so does a script that never ends", async (t) => {
  const program = script(t, "(spawn (fn () (/ 1 0)))\n(sleep 0.01)\n(loopwhile t\n  (+ 1 2))");
  const client = await start(t);
  await Promise.all([client.configurationSequence(), client.launch({ program }), client.assertStoppedLocation("exception", { line: 1 })]);
  await client.continueRequest({ threadId: 1 });
  await assert.rejects(client.stackTraceRequest({ threadId: 1 }), /not stopped/);
  assert.match(await step(client, "pauseRequest"), /^top level:[34]$/);
});

for (const launch of [{ rig: "rig.lisp" }, { program: "cruise_test.lisp", test: "the-button-lets-go" }, { program: "dash.lisp" }]) {
  test(`a launch of ${JSON.stringify(launch)}`, async (t) => {
    const client = await start(t);
    const dash = path.join(cruise, "dash.lisp");
    const line = fs.readFileSync(dash, "utf8").split("\n").findIndex((text) => text.includes("(img-clear")) + 1;
    await client.hitBreakpoint({ ...launch, cwd: cruise }, { path: dash, line });
    const { threads } = (await client.threadsRequest()).body;
    assert.ok(threads.some(({ name }) => name.includes("button")), JSON.stringify(threads));
    const time = async () => (await client.evaluateRequest({ expression: "(systime)" })).body.result;
    assert.equal(await time(), await time());
  });
}

test("a wrong launch says why", async (t) => {
  const client = await start(t);
  await assert.rejects(client.launch({ program: "none.lisp" }), /none.lisp/);
  await assert.rejects(client.customRequest("launch", { program: 5 }), /Program/i);
});
