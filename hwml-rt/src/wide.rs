//! The 64-bit numbers behind timers and noise, which are the same in every type profile.
//!
//! A timer counts in units of about a nanosecond, chosen so that one period is a whole number of
//! them. It therefore never drifts, and it saturates only after 292 years.

/// The nanoseconds in a second.
pub const NANOS: i64 = 1_000_000_000;

/// `nanos` in a timer's units, of which a second has `per_second`.
#[inline]
pub fn rescale(nanos: i64, per_second: i64) -> i64 {
    let units =
        (i128::from(nanos) * i128::from(per_second) + i128::from(NANOS / 2)) / i128::from(NANOS);
    i64::try_from(units).unwrap_or(i64::MAX)
}

/// How many whole times `unit` fits into `count`.
#[inline]
pub fn whole<I: crate::Int>(count: i64, unit: i64) -> I {
    I::from_i64(count.checked_div(unit).unwrap_or(i64::MAX))
}

/// The state of a random generator after `seed`. The generator is SplitMix64 (Steele, Lea and Flood,
/// "Fast splittable pseudorandom number generators", 2014).
#[inline]
pub const fn next_seed(seed: i64) -> i64 {
    seed.wrapping_add(0x9E37_79B9_7F4A_7C15_u64 as i64)
}

/// The generator's output for `seed`, cut to `count` bits.
#[inline]
pub const fn random_bits(seed: i64, count: i64) -> i64 {
    let mut bits = seed as u64;
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    (bits ^ (bits >> 31)).wrapping_shr(64_u32.wrapping_sub(count as u32)) as i64
}
