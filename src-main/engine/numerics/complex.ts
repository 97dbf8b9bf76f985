/** Complex numbers, and small complex equations. */

export interface Complex {
  re: number;
  im: number;
}

export const complex = (re: number, im: number = 0): Complex => ({ re, im });
export const plus = (a: Complex, b: Complex): Complex => ({ re: a.re + b.re, im: a.im + b.im });
export const minus = (a: Complex, b: Complex): Complex => ({ re: a.re - b.re, im: a.im - b.im });
export const scaled = (a: Complex, factor: number): Complex => ({ re: factor * a.re, im: factor * a.im });

export const times = (a: Complex, b: Complex): Complex => ({
  re: a.re * b.re - a.im * b.im,
  im: a.re * b.im + a.im * b.re,
});

export function over(a: Complex, b: Complex): Complex {
  const square = b.re * b.re + b.im * b.im;
  return { re: (a.re * b.re + a.im * b.im) / square, im: (a.im * b.re - a.re * b.im) / square };
}

export const polar = (size: number, angle: number): Complex => ({
  re: size * Math.cos(angle),
  im: size * Math.sin(angle),
});

export const exp = ({ re, im }: Complex): Complex => polar(Math.exp(re), im);
export const abs = ({ re, im }: Complex): number => Math.hypot(re, im);
export const log = (z: Complex): Complex => complex(Math.log(abs(z)), Math.atan2(z.im, z.re));
export const sqrt = ({ re, im }: Complex): Complex =>
  polar(Math.hypot(re, im) ** 0.5, Math.atan2(im, re) / 2);

/** Of `factor` times z. */
export function hyperbolic(z: Complex, factor: number): { cosh: Complex; sinh: Complex } {
  const grown = Math.exp(factor * z.re);
  const even = (grown + 1 / grown) / 2;
  const odd = grown - even;
  const cos = Math.cos(factor * z.im);
  const sin = Math.sin(factor * z.im);
  return { cosh: { re: even * cos, im: odd * sin }, sinh: { re: odd * cos, im: even * sin } };
}

/**
 * Gauss–Jordan elimination with partial pivoting, in place. Each row has `size` entries and then its right-hand side,
 * which becomes the solution. A real part is followed by its imaginary one.
 */
// prettier-ignore
export function solveComplex(rows: Float64Array, size: number): void {
  const width = 2 * size + 2;
  for (let k = 0; k < size; k++) {
    const own = k * width;
    let best = own, most = 0;
    for (let row = own; row < size * width; row += width) {
      const square = rows[row + 2 * k] ** 2 + rows[row + 2 * k + 1] ** 2;
      if (square > most) { most = square; best = row; }
    }
    const a = rows[best + 2 * k] / most, b = -rows[best + 2 * k + 1] / most;
    for (let j = 2 * k; j < width; j += 2) {
      const re = rows[best + j], im = rows[best + j + 1];
      rows[best + j] = rows[own + j]; rows[best + j + 1] = rows[own + j + 1];
      rows[own + j] = a * re - b * im; rows[own + j + 1] = a * im + b * re;
    }
    for (let row = 0; row < size * width; row += width) {
      const re = rows[row + 2 * k], im = rows[row + 2 * k + 1];
      for (let j = 2 * k + 2; row !== own && j < width; j += 2) {
        rows[row + j] -= re * rows[own + j] - im * rows[own + j + 1];
        rows[row + j + 1] -= re * rows[own + j + 1] + im * rows[own + j];
      }
    }
  }
}
