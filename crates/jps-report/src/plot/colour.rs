//! Colours that survive colour blindness and print.

#[derive(Clone, Copy, Debug, PartialEq)]
#[doc(hidden)]
pub struct Colour {
    pub rgb: [u8; 3],
    pub opacity: f32,
}

#[doc(hidden)]
impl Colour {
    pub const BLACK: Self = Self::solid([0, 0, 0]);
    pub const WHITE: Self = Self::solid([255, 255, 255]);
    /// It is nowhere in the colour scale.
    pub const SIGNAL: Self = Self::solid([240, 60, 50]);
    pub const SHADE: Self = Self::solid([245, 205, 90]).faded(0.3);

    pub const fn solid(rgb: [u8; 3]) -> Self {
        Self { rgb, opacity: 1.0 }
    }

    pub const fn faded(self, opacity: f32) -> Self {
        Self { rgb: self.rgb, opacity }
    }

    pub fn darker(self) -> Self {
        Self::solid(self.rgb.map(|channel| (f32::from(channel) * 0.65) as u8))
    }

    /// The colour of the n-th series: Okabe and Ito's palette, with grey and brown for its yellow and black.
    pub fn series(index: usize) -> Self {
        const PALETTE: [[u8; 3]; 8] = [
            [0, 114, 178],
            [213, 94, 0],
            [0, 158, 115],
            [204, 121, 167],
            [230, 159, 0],
            [86, 180, 233],
            [110, 110, 110],
            [120, 70, 30],
        ];
        Self::solid(PALETTE[index % PALETTE.len()])
    }

    /// The colour of a value from 0 to 1, between nine stops of viridis (Smith and van der Walt, CC0).
    pub fn scale(fraction: f64) -> Self {
        const STOPS: [[u8; 3]; 9] = [
            [68, 1, 84],
            [71, 45, 123],
            [59, 82, 139],
            [44, 114, 142],
            [33, 145, 140],
            [40, 174, 128],
            [94, 201, 98],
            [173, 220, 48],
            [253, 231, 37],
        ];
        let place = fraction.clamp(0.0, 1.0) * 8.0;
        let stop = (place as usize).min(7);
        let mix = |c: usize| {
            f64::from(STOPS[stop][c])
                + (place - stop as f64) * (f64::from(STOPS[stop + 1][c]) - f64::from(STOPS[stop][c]))
        };
        Self::solid([0, 1, 2].map(|channel| mix(channel).round() as u8))
    }
}
