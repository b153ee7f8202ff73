// Starts lbm -lsp and lbm -dap for VS Code. All the work is done there.
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

const settings = () => vscode.workspace.getConfiguration("lbm");

/**
 * Debugs the open file if there is no launch.json, and starts in the project's folder.
 * @param {vscode.WorkspaceFolder | undefined} folder
 * @param {vscode.DebugConfiguration} launch
 * @returns {vscode.DebugConfiguration}
 */
function resolveDebugConfiguration(folder, launch) {
  const thisFile = { type: "lbm", request: "launch", name: "Debug this file", program: "${file}" };
  return { cwd: folder?.uri.fsPath, ...(launch.type ? launch : thisFile) };
}

/** @returns {vscode.DebugAdapterExecutable} */
function createDebugAdapterDescriptor() {
  const device = settings().get("device", "");
  const target = device ? ["-device", device] : settings().get("wide") ? ["-wide"] : [];
  return new vscode.DebugAdapterExecutable(settings().get("path", "lbm"), ["-dap", ...target]);
}

/** @param {vscode.ExtensionContext} context */
exports.activate = async (context) => {
  const client = new LanguageClient("lbm", { command: settings().get("path", "lbm"), args: ["-lsp"] }, {
    documentSelector: [{ language: "lbm", scheme: "file" }, { language: "lbm", scheme: "untitled" }],
    synchronize: { configurationSection: "lbm" },
  });
  context.subscriptions.push(
    client,
    vscode.debug.registerDebugConfigurationProvider("lbm", { resolveDebugConfiguration }),
    vscode.debug.registerDebugAdapterDescriptorFactory("lbm", { createDebugAdapterDescriptor }),
  );
  await client.start();
};
