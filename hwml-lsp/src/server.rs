//! Speaks the protocol: takes the editor's messages, and sends answers and diagnostics.

use std::collections::HashMap;
use std::error::Error;

use crossbeam_channel::{Sender, select};
use ls_types::notification::{self as told, Notification as _};
use ls_types::request::{self as asked, Request as _};
use ls_types::*;
use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use serde_json::json;

use crate::positions::Encoding;
use crate::proofs::{self, Job};
use crate::workspace::{Workspace, path_of};
use crate::{completion, hover, navigation, rename};

type Failure = Box<dyn Error>;

struct Server {
    sender: Sender<Message>,
    jobs: Sender<Job>,
    workspace: Workspace,
    /// What the editor shows for each file.
    published: HashMap<Uri, Vec<Diagnostic>>,
}

/// Serves the editor at the other end of `connection`, until it says to stop.
pub fn serve(connection: Connection) -> Result<(), Failure> {
    let encoding = initialize(&connection)?;
    let (jobs, outcomes) = proofs::start(encoding)?;
    let (sender, workspace) = (connection.sender.clone(), Workspace::new(encoding));
    let mut server = Server { sender, jobs, workspace, published: HashMap::new() };
    loop {
        select! {
            recv(outcomes) -> outcome => server.workspace.accept(outcome?),
            recv(connection.receiver) -> message => match message.map_err(|_| "the editor left without `shutdown`")? {
                Message::Request(request) if connection.handle_shutdown(&request)? => return Ok(()),
                Message::Request(request) => {
                    server.refresh()?;
                    server.sender.send(server.answer(request).into())?;
                }
                Message::Notification(notification) => _ = server.take(notification),
                Message::Response(_) => {}
            },
        }
        // Of several edits that wait, only the last is worth compiling.
        if connection.receiver.is_empty() {
            server.refresh()?;
        }
    }
}

fn initialize(connection: &Connection) -> Result<Encoding, Failure> {
    let (id, parameters) = connection.initialize_start()?;
    let editor: ClientCapabilities =
        serde_json::from_value(parameters["capabilities"].clone()).unwrap_or_default();
    let offered = editor.general.and_then(|general| general.position_encodings);
    let (encoding, name) = Encoding::choose(&offered.unwrap_or_default());
    let capabilities = json!({
        "positionEncoding": name,
        "textDocumentSync": { "openClose": true, "change": TextDocumentSyncKind::FULL, "save": true },
        "codeActionProvider": { "codeActionKinds": [CodeActionKind::QUICKFIX] },
        "completionProvider": { "triggerCharacters": [".", "'"] },
        "definitionProvider": true,
        "documentSymbolProvider": true,
        "hoverProvider": true,
        "referencesProvider": true,
        "renameProvider": { "prepareProvider": true },
        "workspaceSymbolProvider": true,
    });
    let about = json!({ "name": "hwml", "version": env!("CARGO_PKG_VERSION") });
    connection
        .initialize_finish(id, json!({ "capabilities": capabilities, "serverInfo": about }))?;

    let watching = editor.workspace.and_then(|workspace| workspace.did_change_watched_files);
    if watching.is_some_and(|watching| watching.dynamic_registration == Some(true)) {
        let registration = json!({
            "id": "models",
            "method": told::DidChangeWatchedFiles::METHOD,
            "registerOptions": { "watchers": [{ "globPattern": "**/*.{json,yaml,yml,hwml,fmfl,xml}" }] },
        });
        let method = asked::RegisterCapability::METHOD.to_owned();
        connection.sender.send(
            Request::new(0.into(), method, json!({ "registrations": [registration] })).into(),
        )?;
    }
    Ok(encoding)
}

/// Answers `request`, which is an `R`. An `Err` of `answer` is a reason to show to the user.
fn respond<R: asked::Request>(
    request: Request,
    answer: impl FnOnce(R::Params) -> Result<R::Result, String>,
) -> Response {
    match serde_json::from_value(request.params).map(answer) {
        Ok(Ok(result)) => Response::new_ok(request.id, result),
        Ok(Err(reason)) => Response::new_err(request.id, ErrorCode::RequestFailed as i32, reason),
        Err(error) => {
            Response::new_err(request.id, ErrorCode::InvalidParams as i32, error.to_string())
        }
    }
}

impl Server {
    /// `None` if the message was of no use.
    fn take(&mut self, Notification { method, params }: Notification) -> Option<()> {
        match method.as_str() {
            told::DidOpenTextDocument::METHOD => {
                let opened =
                    serde_json::from_value::<DidOpenTextDocumentParams>(params).ok()?.text_document;
                self.workspace.open(path_of(&opened.uri)?, &opened.text);
            }
            told::DidChangeTextDocument::METHOD => {
                let edit: DidChangeTextDocumentParams = serde_json::from_value(params).ok()?;
                self.workspace
                    .edit(path_of(&edit.text_document.uri)?, &edit.content_changes.last()?.text);
            }
            told::DidCloseTextDocument::METHOD => {
                let closed: DidCloseTextDocumentParams = serde_json::from_value(params).ok()?;
                self.workspace.close(&path_of(&closed.text_document.uri)?);
            }
            told::DidSaveTextDocument::METHOD | told::DidChangeWatchedFiles::METHOD => {
                self.workspace.touch_all()
            }
            _ => return None,
        }
        Some(())
    }

    /// Compiles what has changed, and sends the diagnostics that differ from those that the editor has.
    fn refresh(&mut self) -> Result<(), Failure> {
        let jobs = self.workspace.refresh();
        let mut now: HashMap<Uri, Vec<Diagnostic>> =
            self.published.keys().map(|uri| (uri.clone(), Vec::new())).collect();
        for finding in self.workspace.findings() {
            let of_file = now.entry(finding.uri.clone()).or_default();
            // Two projects, or two tests, may find the same.
            if !of_file.contains(&finding.diagnostic) {
                of_file.push(finding.diagnostic.clone());
            }
        }
        for (uri, diagnostics) in
            now.iter().filter(|(uri, new)| self.published.get(uri) != Some(new))
        {
            let message = PublishDiagnosticsParams::new(uri.clone(), diagnostics.clone(), None);
            self.sender.send(
                Notification::new(told::PublishDiagnostics::METHOD.to_owned(), message).into(),
            )?;
        }
        now.retain(|_, diagnostics| !diagnostics.is_empty());
        self.published = now;
        Ok(jobs.into_iter().try_for_each(|job| self.jobs.send(job))?)
    }

    fn answer(&self, request: Request) -> Response {
        let cursor = |at: &TextDocumentPositionParams| self.workspace.cursor(at);
        let encoding = self.workspace.encoding;
        match request.method.as_str() {
            asked::HoverRequest::METHOD => respond::<asked::HoverRequest>(request, |asked| {
                Ok(cursor(&asked.text_document_position_params).and_then(|at| hover::hover(&at)))
            }),
            asked::GotoDefinition::METHOD => respond::<asked::GotoDefinition>(request, |asked| {
                let found = cursor(&asked.text_document_position_params)
                    .and_then(|at| navigation::definition(&at));
                Ok(found.map(GotoDefinitionResponse::Scalar))
            }),
            asked::References::METHOD => respond::<asked::References>(request, |asked| {
                let at = cursor(&asked.text_document_position);
                Ok(at.and_then(|at| navigation::references(&at, asked.context.include_declaration)))
            }),
            asked::PrepareRenameRequest::METHOD => {
                respond::<asked::PrepareRenameRequest>(request, |asked| {
                    let range = cursor(&asked).map(|at| rename::prepare(&at)).transpose()?;
                    Ok(range.flatten().map(PrepareRenameResponse::Range))
                })
            }
            asked::Rename::METHOD => respond::<asked::Rename>(request, |asked| {
                cursor(&asked.text_document_position)
                    .map(|at| rename::rename(&at, &asked.new_name))
                    .transpose()
            }),
            asked::Completion::METHOD => respond::<asked::Completion>(request, |asked| {
                Ok(cursor(&asked.text_document_position).map(|at| completion::complete(&at).into()))
            }),
            asked::CodeActionRequest::METHOD => {
                respond::<asked::CodeActionRequest>(request, |asked| {
                    Ok(Some(self.quick_fixes(&asked)))
                })
            }
            asked::DocumentSymbolRequest::METHOD => {
                respond::<asked::DocumentSymbolRequest>(request, |asked| {
                    let symbols = path_of(&asked.text_document.uri).and_then(|path| {
                        let project = self.workspace.project_of(&path)?;
                        Some(navigation::symbols(project, encoding, |file| file == path, ""))
                    });
                    Ok(symbols.map(DocumentSymbolResponse::Flat))
                })
            }
            asked::WorkspaceSymbolRequest::METHOD => {
                respond::<asked::WorkspaceSymbolRequest>(request, |asked| {
                    let of_project =
                        |project| navigation::symbols(project, encoding, |_| true, &asked.query);
                    Ok(Some(WorkspaceSymbolResponse::Flat(
                        self.workspace.projects.values().flat_map(of_project).collect(),
                    )))
                })
            }
            other => Response::new_err(
                request.id.clone(),
                ErrorCode::MethodNotFound as i32,
                format!("hwml has no `{other}`"),
            ),
        }
    }

    fn quick_fixes(&self, asked: &CodeActionParams) -> CodeActionResponse {
        let (path, wanted, mut actions) =
            (path_of(&asked.text_document.uri), asked.range, Vec::new());
        for finding in self.workspace.findings() {
            let Range { start, end } = finding.diagnostic.range;
            if start <= wanted.end && wanted.start <= end && path_of(&finding.uri) == path {
                let fixes = finding.quick_fixes().map(CodeActionOrCommand::CodeAction);
                actions.extend(Vec::from_iter(fixes.filter(|fix| !actions.contains(fix))));
            }
        }
        actions
    }
}
