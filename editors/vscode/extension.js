// Starts `hwml lsp`. The server decides which JSON and YAML files are models.

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = async () => {
  const command = vscode.workspace.getConfiguration("hwml").get("command");
  const documentSelector = ["json", "jsonc", "yaml", "fmfl"].map((language) => ({ scheme: "file", language }));
  client = new LanguageClient("hwml", "hwml", { command, args: ["lsp"] }, { documentSelector });
  try {
    await client.start();
  } catch {
    vscode.window.showErrorMessage("Cannot start `hwml lsp`. Install the hwml command, or give its path in the setting `hwml.command`.");
  }
};

exports.deactivate = () => (client?.isRunning() ? client.stop() : undefined);
