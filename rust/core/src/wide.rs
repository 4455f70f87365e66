//! Running a hot loop with the instructions that newer processors have.
#![allow(unsafe_code)]

/// Runs `work`, compiled for AVX2 and bit counting if this processor has them.
///
/// The code is the same either way. Only what is inlined into `work` gains.
#[inline]
pub(crate) fn widely<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    {
        use std::sync::atomic::{AtomicBool, Ordering};

        #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
        fn wide<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        static HAS_ALL: AtomicBool = AtomicBool::new(false);
        #[cold]
        fn detect() -> bool {
            let has_all = is_x86_feature_detected!("avx2")
                && is_x86_feature_detected!("bmi1")
                && is_x86_feature_detected!("bmi2")
                && is_x86_feature_detected!("popcnt");
            HAS_ALL.store(has_all, Ordering::Relaxed);
            has_all
        }
        if HAS_ALL.load(Ordering::Relaxed) || detect() {
            // SAFETY: the processor has said that it has every feature that `wide` uses.
            return unsafe { wide(work) };
        }
    }
    work()
}
