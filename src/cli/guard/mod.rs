//! Ends the process cleanly on the time limit, the memory limit, a signal or a panic, whatever
//! phase it is in. Exactly one status line is printed, and no file is left half written.

mod children;
mod ending;
mod files;
mod memory;
mod watch;

pub use children::{Supervised, limit_child_memory};
pub use ending::{StatusLine, answer_for, claim_answer, exit, exit_code, name, remark_on_timeout};
pub use files::write_file;
pub use memory::{Allocator, limit_memory, room_for_jobs};
pub use watch::{install, limit_time};
