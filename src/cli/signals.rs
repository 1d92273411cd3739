//! Ctrl-C and SIGTERM.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

/// At first a signal ends the process, as there is nothing to lose. After [`Signals::defer`] it only stops the search.
pub struct Signals {
    ends_process: Arc<AtomicBool>,
    cancel: Arc<AtomicBool>,
    exit_code: Arc<AtomicUsize>,
}

impl Signals {
    /// Installs the handlers.
    pub fn install() -> std::io::Result<Self> {
        let signals =
            Self { ends_process: Arc::new(AtomicBool::new(true)), cancel: Arc::default(), exit_code: Arc::default() };
        for signal in [SIGINT, SIGTERM] {
            flag::register_conditional_shutdown(signal, 128 + signal, signals.ends_process.clone())?;
            flag::register_usize(signal, signals.exit_code.clone(), 128 + signal as usize)?;
            flag::register(signal, signals.cancel.clone())?;
        }
        // A limit on the size of files then fails a write, instead of killing the process.
        #[cfg(unix)]
        flag::register(signal_hook::consts::SIGXFSZ, Arc::default())?;
        Ok(signals)
    }

    /// The flag that a signal raises from now on.
    pub fn defer(&self) -> Arc<AtomicBool> {
        self.ends_process.store(false, Ordering::SeqCst);
        self.cancel.clone()
    }

    /// 130 after Ctrl-C, 143 after SIGTERM.
    pub fn exit_code(&self) -> Option<u8> {
        Some(self.exit_code.load(Ordering::SeqCst) as u8).filter(|&code| code != 0)
    }
}
