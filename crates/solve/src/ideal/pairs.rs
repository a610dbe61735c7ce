//! The pairs that are still to be reduced, less those that the criteria of Gebauer and Möller spare.

use super::basis::Basis;

pub struct Pair {
    pub rules: [usize; 2],
    /// The least common multiple of their leads, without its degrees.
    pub lcm: Vec<u64>,
    pub degree: u64,
}

pub struct Pairs {
    /// How many variables count in a degree.
    pub counted: usize,
    pending: Vec<Pair>,
    /// The bare lead of each rule, end to end.
    leads: Vec<u64>,
}

impl Pairs {
    pub fn new(counted: usize) -> Self {
        Self { counted, pending: Vec::new(), leads: Vec::new() }
    }

    pub fn least_degree(&self) -> Option<u64> {
        self.pending.iter().map(|pair| pair.degree).min()
    }

    pub fn take(&mut self, degree: u64, most: usize) -> Vec<Pair> {
        self.pending.extract_if(.., |pair| pair.degree == degree).take(most).collect()
    }

    /// For a rule that is about to become active.
    pub fn update(&mut self, basis: &Basis, rule: usize) {
        let (packing, words) = (&basis.packing, basis.packing.words);
        let new = Vec::from_iter(packing.bare(basis.lead(rule)));
        self.leads.resize(basis.rules.len() * words, 0);
        self.leads[rule * words..][..words].copy_from_slice(&new);
        let lead = |rule: usize| &self.leads[rule * words..][..words];
        self.pending.retain(|pair| {
            let has_same_lcm = |&old: &usize| packing.lcm(lead(old), &new).eq(pair.lcm.iter().copied());
            !packing.divides(&new, &pair.lcm) || pair.rules.iter().any(has_same_lcm)
        });
        // Those whose lcm no other divides, each with whether some pair of that lcm has coprime leads.
        let (mut kept, mut lcms, mut lcm) = (Vec::<(usize, bool)>::new(), Vec::<u64>::new(), new.clone());
        for &old in &basis.active {
            lcm.iter_mut().zip(packing.lcm(lead(old), &new)).for_each(|(slot, word)| *slot = word);
            let is_coprime = || lcm.iter().zip(lead(old)).zip(&new).all(|((lcm, a), b)| *lcm == a + b);
            if let Some(place) = lcms.chunks_exact(words).position(|other| packing.divides(other, &lcm)) {
                kept[place].1 |= is_coprime() && lcms[place * words..][..words] == lcm;
                continue;
            }
            for place in (0..kept.len()).rev() {
                if packing.divides(&lcm, &lcms[place * words..][..words]) {
                    kept.remove(place);
                    lcms.drain(place * words..(place + 1) * words);
                }
            }
            kept.push((old, is_coprime()));
            lcms.extend(&lcm);
        }
        for ((old, _), lcm) in kept.into_iter().zip(lcms.chunks(words)).filter(|((_, is_coprime), _)| !is_coprime) {
            let degree = packing.degree(lcm, self.counted);
            self.pending.push(Pair { rules: [old, rule], lcm: lcm.to_vec(), degree });
        }
    }
}
