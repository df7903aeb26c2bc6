/** A number as Java prints it, and so as BaseX's modules on Java libraries do: `1.0`, `2.5E7`. */
export function javaDouble(value: number): string {
  if (!Number.isFinite(value)) return String(value);
  const size = Math.abs(value);
  const isPlain = size === 0 || (size >= 1e-3 && size < 1e7);
  const [digits, exponent] = (isPlain ? String(value) : value.toExponential()).split('e');
  const fraction = digits.includes('.') ? digits : `${digits}.0`;
  return isPlain ? fraction : `${fraction}E${Number(exponent)}`;
}
