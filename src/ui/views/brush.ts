import type { Rectangle } from '../../index.js';
import { COLOR_NAMES, type ColorName } from '../theme/tokens.js';

const FONT_SIZE = 11;

/** Draws on a canvas in CSS pixels, with the theme's colours and font. */
export class Brush {
  readonly context: CanvasRenderingContext2D;
  readonly #colors = new Map<ColorName, string>();
  readonly #family: string;
  #weight?: number;

  /** Clears the canvas. */
  constructor(canvas: HTMLCanvasElement, width: number, height: number) {
    canvas.width = Math.round(width * devicePixelRatio);
    canvas.height = Math.round(height * devicePixelRatio);
    this.context = canvas.getContext('2d') as CanvasRenderingContext2D;
    this.context.scale(devicePixelRatio, devicePixelRatio);
    this.context.textBaseline = 'middle';
    const style = getComputedStyle(canvas);
    this.#family = style.fontFamily;
    // A custom property is only text until a real property resolves it.
    for (const name of COLOR_NAMES) {
      canvas.style.color = `var(--_${name})`;
      this.#colors.set(name, style.color);
    }
  }

  use(color: ColorName, alpha = 1): CanvasRenderingContext2D {
    const { context } = this;
    context.fillStyle = context.strokeStyle = this.#colors.get(color) ?? '';
    context.globalAlpha = alpha;
    return context;
  }

  fill({ x, y, width, height }: Rectangle, color: ColorName, alpha = 1): void {
    const context = this.use(color, alpha);
    if (Math.min(width, height) < 12) return context.fillRect(x, y, width, height);
    context.beginPath();
    context.roundRect(x, y, width, height, 3);
    context.fill();
  }

  outline(rectangle: Rectangle, color: ColorName, thickness: number): void {
    const { x, y, width, height } = inset(rectangle, thickness / 2);
    const context = this.use(color);
    context.lineWidth = thickness;
    context.beginPath();
    context.roundRect(x, y, width, height, 2);
    context.stroke();
  }

  measure(text: string, weight = 400): number {
    if (weight !== this.#weight) this.context.font = `${weight} ${FONT_SIZE}px ${this.#family}`;
    this.#weight = weight;
    return this.context.measureText(text).width;
  }

  /** The text, shortened to fit; nothing if too little of it would be left. */
  fit(text: string, room: number, weight = 400): string {
    const width = this.measure(text, weight);
    if (width <= room) return text;
    const characters = [...text];
    let kept = Math.floor((characters.length * room) / width);
    const shortened = (): string => `${characters.slice(0, kept).join('').trimEnd()}…`;
    while (kept >= 3 && this.measure(shortened(), weight) > room) kept--;
    return kept < 3 ? '' : shortened();
  }

  /** Writes in the colour in use, and gives the width that it took. */
  write(text: string, x: number, y: number, room: number, weight = 400): number {
    const fitted = this.fit(text, room, weight);
    this.context.fillText(fitted, x, y);
    return this.measure(fitted, weight);
  }

  /** Fills a rectangle with as many lines of the text as it holds. */
  writeWrapped(text: string, { x, y, width, height }: Rectangle): void {
    const lineHeight = FONT_SIZE + 3;
    const words = text.split(' ');
    for (let top = y; words.length > 0 && top + lineHeight <= y + height; top += lineHeight) {
      let count = top + 2 * lineHeight > y + height ? words.length : 1;
      const fits = (length: number): boolean =>
        this.measure(words.slice(0, length).join(' ')) <= width;
      while (count < words.length && fits(count + 1)) count++;
      if (this.write(words.splice(0, count).join(' '), x, top + lineHeight / 2, width) === 0)
        return;
    }
  }
}

export function inset({ x, y, width, height }: Rectangle, by: number): Rectangle {
  return {
    x: x + by,
    y: y + by,
    width: Math.max(0.5, width - 2 * by),
    height: Math.max(0.5, height - 2 * by),
  };
}

export function contains({ x, y, width, height }: Rectangle, left: number, top: number): boolean {
  return left >= x && left < x + width && top >= y && top < y + height;
}
