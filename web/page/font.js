// Measures the font that the browser has chosen for the screen.

class Font {
  static #context = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));
  static #REPEATS = 100;

  /**
   * Returns the width of each text, in ems.
   * @param {string} weight
   * @param {...string} texts
   */
  static widths(weight, ...texts) {
    Font.#context.font = `${weight} 100px ${getComputedStyle(element("room")).fontFamily}`;
    return texts.map((text) => Font.#context.measureText(text).width / 100);
  }

  /** @param {string} sign */
  static fitsACell(sign) {
    return ["normal", "bold"].every((weight) => {
      const [own, letter] = Font.widths(weight, sign, "0");
      return Math.abs(own - letter) < 1e-4;
    });
  }

  /**
   * Returns a character's width as laid out, which some systems round or widen. It and `size` are in CSS pixels.
   * @param {string} character
   * @param {number} size
   * @param {string} weight
   */
  static advance(character, size, weight) {
    const probe = element("room").appendChild(document.createElement("span"));
    probe.style.cssText = `position: absolute; white-space: pre; font-size: ${size}px; font-weight: ${weight}`;
    probe.textContent = character.repeat(Font.#REPEATS);
    const { width } = probe.getBoundingClientRect();
    probe.remove();
    return width / Font.#REPEATS;
  }
}
