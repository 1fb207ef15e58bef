//! Child processes, none of which outlives this one.

use std::process::{Child, Command};
use std::sync::{Mutex, MutexGuard, PoisonError};

#[cfg(unix)]
use rustix::process::{self, Pid, Signal};

static CHILDREN: Mutex<Vec<u32>> = Mutex::new(Vec::new());

fn children() -> MutexGuard<'static, Vec<u32>> {
    CHILDREN.lock().unwrap_or_else(PoisonError::into_inner)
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
        children().push(child.id());
        Ok(Supervised(child))
    }
}

impl Drop for Supervised {
    fn drop(&mut self) {
        kill_group(self.0.id());
        let _ = (self.0.kill(), self.0.wait());
        children().retain(|&id| id != self.0.id());
    }
}

/// Bounds the address space of the child, and of each process that it starts.
#[allow(unsafe_code)]
pub fn limit_child_memory(command: &mut Command, mebibytes: u32) {
    #[cfg(unix)]
    {
        let inherited = process::getrlimit(process::Resource::As).current.unwrap_or(u64::MAX);
        let bytes = Some(inherited.min(u64::from(mebibytes) << 20));
        let limit = process::Rlimit { current: bytes, maximum: bytes };
        // SAFETY: between fork and exec there is one system call on plain integers.
        unsafe {
            std::os::unix::process::CommandExt::pre_exec(command, move || {
                Ok(process::setrlimit(process::Resource::As, limit)?)
            });
        }
    }
}

/// After `kill -9` there is no chance to end a child, so the system is asked to.
#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
fn end_with_parent(command: &mut Command) {
    // SAFETY: between fork and exec there is one system call on plain integers.
    unsafe {
        std::os::unix::process::CommandExt::pre_exec(command, || {
            let _ = process::set_parent_process_death_signal(Some(Signal::KILL));
            Ok(())
        });
    }
}

pub fn kill_all() {
    if let Ok(children) = CHILDREN.try_lock() {
        children.iter().copied().for_each(kill_group);
    }
}

fn kill_group(leader: u32) {
    #[cfg(unix)]
    if let Some(leader) = i32::try_from(leader).ok().and_then(Pid::from_raw) {
        let _ = process::kill_process_group(leader, Signal::KILL);
    }
}
