//! The interpreter for the page, in WebAssembly. `src/engine.ts` alone calls it.
//!
//! Between two calls its whole state lies in its memory, above the stack. So a copy of that restores it, which is how
//! the page survives a stop or a trap. For that reason it holds no object of JavaScript's.

#![cfg(target_family = "wasm")]

use std::cell::RefCell;
use std::sync::Arc;

use hensel::notebook::{self, Cell, End, Entry, Report};
use hensel_arith::control::{Control, Resources};
use hensel_arith::host::stack;
use hensel_eval::Interpreter;
use serde::Serialize;

// SAFETY: the page only reads the bytes that it is pointed to, before it returns.
#[link(wasm_import_module = "host")]
unsafe extern "C" {
    safe fn receive(json: *const u8, length: usize);
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Notice<'a> {
    Catalog { entries: Vec<Entry> },
    Names { names: Vec<&'a str> },
    Panic { message: String },
}

fn send(message: &impl Serialize) {
    let json = serde_json::to_vec(message).expect("plain data always serialises");
    receive(json.as_ptr(), json.len());
}

struct Engine {
    interpreter: Interpreter,
    report: Report,
    input: Vec<u8>,
    cell: Option<Cell<'static>>,
}

impl Engine {
    fn new() -> Self {
        std::panic::set_hook(Box::new(|panic| send(&Notice::Panic { message: panic.to_string() })));
        let (mut interpreter, report): (_, Report) =
            (Interpreter::new(Resources::default()), Arc::new(|event| send(&event)));
        notebook::listen(&mut interpreter, &report);
        Self { interpreter, report, input: Vec::new(), cell: None }
    }
}

thread_local! { static ENGINE: RefCell<Engine> = RefCell::new(Engine::new()); }

/// Where the memory that holds the state begins.
#[unsafe(no_mangle)]
extern "C" fn state_start() -> usize {
    stack::BROWSER_BYTES
}

#[unsafe(no_mangle)]
extern "C" fn send_catalog() {
    send(&Notice::Catalog { entries: notebook::catalog() })
}

/// Those that the user has defined.
#[unsafe(no_mangle)]
extern "C" fn send_names() {
    ENGINE.with_borrow(|engine| send(&Notice::Names { names: engine.interpreter.names().collect() }))
}

/// Room for the text of a cell, in UTF-8.
#[unsafe(no_mangle)]
extern "C" fn reserve(length: usize) -> *mut u8 {
    ENGINE.with_borrow_mut(|engine| {
        engine.input = vec![0; length];
        engine.input.as_mut_ptr()
    })
}

/// Takes what was written there for the cell at hand.
#[unsafe(no_mangle)]
extern "C" fn open_cell() {
    ENGINE.with_borrow_mut(|engine| {
        let text = String::from_utf8_lossy(&std::mem::take(&mut engine.input)).into_owned();
        let (number, source) = notebook::add_cell(&mut engine.interpreter, text);
        // The interpreter keeps every source anyway.
        engine.cell = Some(Cell::new(number, Box::leak(Box::new(source))));
    })
}

/// Runs one statement of that cell, and says whether to go on.
#[unsafe(no_mangle)]
extern "C" fn run_next() -> bool {
    ENGINE.with_borrow_mut(|Engine { interpreter, report, cell, .. }| {
        cell.as_mut().is_some_and(|cell| cell.run_next(interpreter, report, &Control::default()) == Ok(Some(End::Done)))
    })
}
