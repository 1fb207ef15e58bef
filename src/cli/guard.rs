//! Ends the process cleanly on the time limit, the memory limit, a signal or a panic, whatever
//! phase it is in. Exactly one status line is printed, and no file is left half written.

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::Write;
use std::path::Path;
use std::process::{Child, Command};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;

use crate::Status;

/// A search that keeps its own deadline gets this long to report before it is cut off.
const GRACE: Duration = Duration::from_millis(40);

static NAME: OnceLock<String> = OnceLock::new();
static IS_ANSWERED: AtomicBool = AtomicBool::new(false);
static ALLOCATED: AtomicUsize = AtomicUsize::new(0);
static MEMORY_LIMIT: AtomicUsize = AtomicUsize::new(usize::MAX);
/// Held while a file is being written.
static WRITING: Mutex<()> = Mutex::new(());
static CHILDREN: Mutex<Vec<u32>> = Mutex::new(Vec::new());

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn exit_code(status: Status) -> i32 {
    match status {
        Status::Theorem | Status::Unsatisfiable | Status::VerifiedGood => 0,
        Status::SyntaxError | Status::InputError | Status::Inappropriate => 2,
        Status::Error => 3,
        _ => 1,
    }
}

pub fn install() {
    std::panic::set_hook(Box::new(|panic| {
        let _ = writeln!(std::io::stderr(), "this is a bug in copcert: {panic}");
        interrupt(Status::Error);
        exit(exit_code(Status::Error));
    }));
    #[cfg(unix)]
    {
        use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ};
        // Catching SIGXFSZ turns a file that grows too large into an ordinary error.
        let Ok(mut signals) =
            signal_hook::iterator::Signals::new([SIGHUP, SIGINT, SIGTERM, SIGXFSZ])
        else {
            return;
        };
        let _ = helper_thread().spawn(move || {
            if let Some(signal) = signals.forever().find(|&signal| signal != SIGXFSZ) {
                let _writing = lock(&WRITING);
                kill_children();
                let _ = signal_hook::low_level::emulate_default_handler(signal);
            }
        });
    }
}

fn helper_thread() -> std::thread::Builder {
    std::thread::Builder::new().stack_size(256 << 10)
}

/// From now on the process owes a status line for this name.
pub fn answer_for(name: String) {
    NAME.get_or_init(|| name);
}

pub fn name() -> &'static str {
    NAME.get().map_or("", String::as_str)
}

pub fn limit(time: Duration, memory_mebibytes: u32) {
    MEMORY_LIMIT.store((memory_mebibytes as usize).saturating_mul(1 << 20), Relaxed);
    // Standard output allocates on first use, which must not be when memory has run out.
    let _ = std::io::stdout().flush();
    let _ = helper_thread().spawn(move || {
        std::thread::sleep(time + GRACE);
        interrupt(Status::Timeout);
    });
}

/// How many threads with a large stack fit under a limit on the address space, beside their heaps.
#[allow(unsafe_code)]
pub fn room_for_jobs() -> usize {
    const BYTES_PER_JOB: usize = 512 << 20;
    #[cfg(unix)]
    {
        let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
        // SAFETY: the call only fills in the structure that it is given.
        if unsafe { libc::getrlimit(libc::RLIMIT_AS, &mut limit) } == 0 {
            return usize::try_from(limit.rlim_cur)
                .map_or(usize::MAX, |bytes| bytes / BYTES_PER_JOB)
                .max(1);
        }
    }
    usize::MAX
}

/// Takes the right to print the status line. If it is gone, the process is about to end.
pub fn claim_answer() {
    MEMORY_LIMIT.store(usize::MAX, Relaxed);
    while IS_ANSWERED.swap(true, Relaxed) {
        std::thread::park();
    }
}

/// Ends with this status, unless an answer is already on its way. It does not allocate.
fn interrupt(status: Status) {
    if !IS_ANSWERED.swap(true, Relaxed) {
        MEMORY_LIMIT.store(usize::MAX, Relaxed);
        if let Some(name) = NAME.get() {
            let _ = writeln!(std::io::stdout(), "% SZS status {status} for {name}");
        }
        if status == Status::ResourceOut {
            let _ = writeln!(std::io::stderr(), "memory ran out, or passed --memory-limit");
        }
        exit(exit_code(status));
    }
}

pub fn exit(code: i32) -> ! {
    kill_children();
    std::process::exit(code)
}

/// The file appears whole or not at all. A device or pipe is written in place.
pub fn write_file(path: &Path, text: &str) -> std::io::Result<()> {
    let path = path.canonicalize().unwrap_or_else(|_| path.into());
    if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
        return std::fs::write(path, text);
    }
    let _writing = lock(&WRITING);
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    // The message would name the temporary file.
    let made = builder.tempfile_in(Path::new(".").join(&path).with_file_name(""));
    let mut file = made.map_err(|error| error.kind())?;
    if let Ok(old) = path.metadata() {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.as_file_mut().write_all(text.as_bytes())?;
    file.persist(path).map(drop).map_err(|error| error.error)
}

/// A child in a process group of its own, which is killed on drop and when this process ends.
pub struct Supervised(pub Child);

impl Supervised {
    pub fn spawn(command: &mut Command) -> std::io::Result<Supervised> {
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(command, 0);
        #[cfg(target_os = "linux")]
        end_with_parent(command);
        let child = command.spawn()?;
        lock(&CHILDREN).push(child.id());
        Ok(Supervised(child))
    }
}

impl Drop for Supervised {
    fn drop(&mut self) {
        kill_group(self.0.id());
        let _ = (self.0.kill(), self.0.wait());
        lock(&CHILDREN).retain(|&id| id != self.0.id());
    }
}

/// After `kill -9` there is no chance to end a child, so the system is asked to.
#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
fn end_with_parent(command: &mut Command) {
    // SAFETY: between fork and exec there is one system call on plain integers.
    unsafe {
        std::os::unix::process::CommandExt::pre_exec(command, || {
            libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL);
            Ok(())
        });
    }
}

fn kill_children() {
    if let Ok(children) = CHILDREN.try_lock() {
        children.iter().copied().for_each(kill_group);
    }
}

#[allow(unsafe_code)]
fn kill_group(leader: u32) {
    // SAFETY: the call takes and returns plain integers.
    #[cfg(unix)]
    unsafe {
        libc::killpg(leader as libc::pid_t, libc::SIGKILL);
    }
}

/// The system allocator, which answers `ResourceOut` where it would fail or pass the limit.
pub struct Allocator;

impl Allocator {
    #[inline]
    fn grow(bytes: usize, allocate: impl FnOnce() -> *mut u8) -> *mut u8 {
        let is_within =
            ALLOCATED.fetch_add(bytes, Relaxed).saturating_add(bytes) <= MEMORY_LIMIT.load(Relaxed);
        if !is_within {
            interrupt(Status::ResourceOut);
        }
        let pointer = allocate();
        if pointer.is_null() {
            interrupt(Status::ResourceOut);
            exit(exit_code(Status::ResourceOut));
        }
        pointer
    }
}

// SAFETY: every call goes to the system allocator with its arguments unchanged.
#[allow(unsafe_code)]
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        Allocator::grow(layout.size(), || unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        Allocator::grow(layout.size(), || unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        ALLOCATED.fetch_sub(layout.size(), Relaxed);
        Allocator::grow(size, || unsafe { System.realloc(pointer, layout, size) })
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        ALLOCATED.fetch_sub(layout.size(), Relaxed);
        unsafe { System.dealloc(pointer, layout) }
    }
}
