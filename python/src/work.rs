//! Runs the library without the GIL, on threads that belong to one call.
//!
//! The calling thread waits meanwhile. It runs the user's functions, so they see their own thread's
//! state, and it looks for Ctrl-C. An exception from either ends the work and is raised as itself.

use aaa_cubature::frontend::{FrontEnd, Remark};
use aaa_cubature::{Complex64, Error, ErrorKind, interrupt};
use numpy::{IntoPyArray, PyArrayMethods, PyReadonlyArray1};
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

/// How often the calling thread looks for signals.
const PULSE: Duration = Duration::from_millis(50);
/// As for the command's `--threads`.
const MAX_THREADS: usize = 1024;

/// Threads for one call at a time. A user's function may itself call us, and then takes another crew.
struct Crew {
    pool: ThreadPool,
    stop: Arc<AtomicBool>,
    /// The number that was asked for, or 0 for all cores.
    threads: usize,
    /// Threads do not survive a fork.
    process: u32,
}

/// It is locked only with the GIL held, so never during a fork.
static IDLE: Mutex<Vec<Crew>> = Mutex::new(Vec::new());

impl Crew {
    fn take(_: Python, threads: usize) -> PyResult<Self> {
        let process = std::process::id();
        let mut idle = IDLE.lock().unwrap_or_else(PoisonError::into_inner);
        let is_ready = |crew: &Self| (crew.threads, crew.process) == (threads, process);
        if let Some(found) = idle.iter().position(is_ready) {
            return Ok(idle.swap_remove(found));
        }
        let stop = Arc::new(AtomicBool::new(false));
        let watched = stop.clone();
        let pool = ThreadPoolBuilder::new()
            .num_threads(threads)
            .start_handler(move |_| interrupt::watch(watched.clone()))
            .build()
            .map_err(|cause| PyRuntimeError::new_err(cause.to_string()))?;
        Ok(Self { pool, stop, threads, process })
    }

    fn give_back(self, _: Python) {
        self.stop.store(false, Ordering::Relaxed);
        IDLE.lock().unwrap_or_else(PoisonError::into_inner).push(self);
    }
}

enum Message {
    Call(Call),
    Warning(String),
    Done,
}

struct Call {
    function: Arc<Py<PyAny>>,
    xs: Vec<f64>,
    ys: Vec<f64>,
    /// The shape of each point, if the function wants to know.
    shapes: Option<Vec<usize>>,
    reply: Sender<Vec<Complex64>>,
}

impl Call {
    fn answer(self, py: Python) -> PyResult<()> {
        let (function, xs, ys) =
            (self.function.bind(py), self.xs.into_pyarray(py), self.ys.into_pyarray(py));
        let values = match self.shapes {
            Some(shapes) => function.call1((xs, ys, shapes.into_pyarray(py))),
            None => function.call1((xs, ys)),
        }?;
        let values = match values.extract::<PyReadonlyArray1<f64>>() {
            Ok(reals) => reals.as_slice()?.iter().map(Complex64::from).collect(),
            Err(_) => values.extract::<PyReadonlyArray1<Complex64>>()?.to_vec()?,
        };
        let _ = self.reply.send(values);
        Ok(())
    }
}

/// Has the calling thread call a `function`. After an exception there are no values.
fn ask(
    host: &Sender<Message>,
    function: &Arc<Py<PyAny>>,
    shapes: Option<&[usize]>,
    [xs, ys]: [&[f64]; 2],
) -> Vec<Complex64> {
    let (reply, answer) = channel();
    let call = Call {
        function: function.clone(),
        xs: xs.into(),
        ys: ys.into(),
        shapes: shapes.map(Vec::from),
        reply,
    };
    let _ = host.send(Message::Call(call));
    answer.recv().unwrap_or_default()
}

/// The way back to the calling thread, which is released when this is dropped.
pub struct Host(Sender<Message>);

impl Drop for Host {
    fn drop(&mut self) {
        let _ = self.0.send(Message::Done);
    }
}

impl Host {
    /// Has the calling thread issue a `remark` that is a warning.
    pub fn tell(&self, remark: Remark) {
        if let Remark::Warning(warning) = remark {
            let _ = self.0.send(Message::Warning(FrontEnd::Python.worded(warning)));
        }
    }

    /// A Python `function` of the arrays x and y, in the form that the library takes.
    pub fn batches(
        &self,
        function: &Arc<Py<PyAny>>,
    ) -> impl Fn(&[f64], &[f64], &mut [Complex64]) + Send + Sync + use<> {
        let sender = self.0.clone();
        let function = function.clone();
        move |xs, ys, values| {
            values
                .iter_mut()
                .zip(ask(&sender, &function, None, [xs, ys]))
                .for_each(|(value, found)| *value = found);
        }
    }

    /// All values of a Python `function` at some points, which it is given with their `shapes` if there are any.
    pub fn call(
        &self,
        function: &Arc<Py<PyAny>>,
        shapes: Option<&[usize]>,
        points: [&[f64]; 2],
    ) -> Vec<Complex64> {
        ask(&self.0, function, shapes, points)
    }
}

/// A function of arrays.
pub struct Callable(pub Arc<Py<PyAny>>);

impl FromPyObject<'_, '_> for Callable {
    type Error = PyErr;

    fn extract(object: Borrowed<PyAny>) -> PyResult<Self> {
        Ok(Self(Arc::new(object.to_owned().unbind())))
    }
}

/// A formula's text, or a function of arrays.
pub enum Function {
    Formula(String),
    Python(Arc<Py<PyAny>>),
}

impl FromPyObject<'_, '_> for Function {
    type Error = PyErr;

    fn extract(object: Borrowed<PyAny>) -> PyResult<Self> {
        if object.is_callable() {
            return Ok(Self::Python(Arc::new(object.to_owned().unbind())));
        }
        object.extract().map(Self::Formula)
    }
}

pub fn check_threads(threads: Option<i64>) -> PyResult<()> {
    if threads.is_some_and(|count| !(1..=MAX_THREADS as i64).contains(&count)) {
        return Err(PyValueError::new_err(format!("threads must be from 1 to {MAX_THREADS}")));
    }
    Ok(())
}

/// Does the `work` on so many `threads`, or on all cores.
pub fn run<T: Send>(
    py: Python,
    threads: Option<i64>,
    work: impl FnOnce(&Host) -> aaa_cubature::Result<T> + Send,
) -> PyResult<T> {
    check_threads(threads)?;
    let crew = Crew::take(py, threads.unwrap_or(0) as usize)?;
    let mut outcome = None;
    let exception = py.detach(|| {
        let (sender, receiver) = channel();
        crew.pool.in_place_scope(|scope| {
            scope.spawn(|_| outcome = Some(work(&Host(sender))));
            serve(&receiver, &crew.stop)
        })
    });
    crew.give_back(py);
    match exception {
        Some(exception) => Err(exception),
        None => outcome
            .expect("the scope waits for the work")
            .map_err(|error| exception_for(py, &error)),
    }
}

/// Does `work` on this thread if it `is_brief`, and else on another. Handing it over takes some microseconds, but
/// lets Ctrl-C end it. It may not use threads of its own.
pub fn run_alone<T: Send>(
    py: Python,
    is_brief: bool,
    work: impl FnOnce() -> aaa_cubature::Result<T> + Send,
) -> PyResult<T> {
    if is_brief {
        work().map_err(|error| exception_for(py, &error))
    } else {
        run(py, Some(1), |_| work())
    }
}

pub fn invalid(message: &str) -> Error {
    Error::new(ErrorKind::Invalid, message)
}

/// The package's exception for an `error` of the library.
pub fn exception_for(py: Python, error: &Error) -> PyErr {
    let names = [format!("{:?}", error.kind()), format!("{:?}", error.cause())];
    let arguments = (names, FrontEnd::Python.worded(error), error.place(), error.line());
    let made = py
        .import("aaa_cubature._errors")
        .and_then(|errors| errors.call_method1("from_native", arguments));
    made.map_or_else(|failure| failure, PyErr::from_value)
}

/// Answers calls until the work is done, and returns the first exception.
fn serve(receiver: &Receiver<Message>, stop: &AtomicBool) -> Option<PyErr> {
    let mut exception = None;
    loop {
        let message = match receiver.recv_timeout(PULSE) {
            Ok(Message::Done) | Err(RecvTimeoutError::Disconnected) => return exception,
            Ok(message) => Some(message),
            Err(RecvTimeoutError::Timeout) => None,
        };
        if exception.is_some() {
            continue;
        }
        let answer = |py: Python| {
            py.check_signals()?;
            match message {
                Some(Message::Call(call)) => call.answer(py),
                Some(Message::Warning(warning)) => {
                    let errors = py.import("aaa_cubature._errors")?;
                    errors
                        .call_method1("warn", (warning, errors.getattr("ConvergenceWarning")?))
                        .map(drop)
                }
                Some(Message::Done) | None => Ok(()),
            }
        };
        exception = Python::attach(answer).err();
        stop.store(exception.is_some(), Ordering::Relaxed);
    }
}

/// Applies `f` to `points` a batch at a time, so that it can be interrupted between them.
pub fn in_batches(
    points: &[Complex64],
    f: impl Fn(&[Complex64]) -> Vec<Complex64>,
) -> Vec<Complex64> {
    const BATCH: usize = 1 << 18;
    let mut values = Vec::with_capacity(points.len());
    for batch in points.chunks(BATCH).take_while(|_| !interrupt::is_requested()) {
        values.extend(f(batch));
    }
    values
}
