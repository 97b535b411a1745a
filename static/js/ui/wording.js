// Numbers, times and places as the pages write them.

export const count = (number, one, many = `${one}s`) => `${number.toLocaleString("en")} ${number === 1 ? one : many}`;

export const percent = (fraction) => `${Math.round(fraction * 100)}%`;

export const when = (time) => new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });

/** "Line 3, column 16: Unclosed string", with as much of the place as is known. */
export function placed({ message, line, column, record }) {
  const place = [line && `line ${line}`, column && `column ${column}`, record && `record ${record}`].filter(Boolean);
  const text = place.join(", ");
  return text ? `${text[0].toUpperCase()}${text.slice(1)}: ${message}` : message;
}
