// Starts the bundled server. All that the editor shows comes from there.

import { type ExtensionContext, type TextDocument, languages, workspace } from 'vscode';
import { LanguageClient } from 'vscode-languageclient/node';

const HOSTS = ['shellscript', 'python', 'markdown'];
/** So many characters tell what a file is. */
const SAMPLE = 16384;

let clients: LanguageClient[] = [];

/** One for inputs, and one that leaves formatting and colours to a host's own extension. */
function client(context: ExtensionContext, hosts: boolean): LanguageClient {
  const command = context.asAbsolutePath(`out/xcontrol${process.platform === 'win32' ? '.exe' : ''}`);
  return new LanguageClient(hosts ? 'xcontrol in scripts' : 'xcontrol', { command, args: ['lsp'] }, {
    documentSelector: (hosts ? HOSTS : ['xcontrol']).map((language) => ({ language })),
    initializationOptions: () => ({ hosts, target: workspace.getConfiguration('xcontrol').get('target') }),
  });
}

export async function activate(context: ExtensionContext): Promise<void> {
  const inputs = client(context, false);
  clients = [inputs, client(context, true)];
  await Promise.all(clients.map((each) => each.start()));

  // A file is claimed once, so that the user can still choose another language.
  const claimed = new Set<string>();
  async function claim(document: TextDocument): Promise<void> {
    const uri = document.uri.toString();
    if (document.languageId !== 'plaintext' || claimed.has(uri)) return;
    const text = document.getText().slice(0, SAMPLE);
    if (await inputs.sendRequest<boolean>('xcontrol/isInput', { name: document.fileName, text })) {
      claimed.add(uri);
      await languages.setTextDocumentLanguage(document, 'xcontrol');
    }
  }

  context.subscriptions.push(
    workspace.onDidOpenTextDocument(claim),
    workspace.onDidSaveTextDocument(claim),
    workspace.onDidCloseTextDocument((document) => document.isClosed && claimed.delete(document.uri.toString())),
    workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration('xcontrol')) await Promise.all(clients.map((each) => each.restart()));
    }),
  );
  await Promise.all(workspace.textDocuments.map(claim));
}

export async function deactivate(): Promise<void> {
  await Promise.all(clients.map((each) => each.stop()));
}
