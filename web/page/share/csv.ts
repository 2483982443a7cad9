// Writes CSV by the rules of core/data/csv_writer.cpp.

/** A leading apostrophe keeps a spreadsheet from taking text for a formula. */
function textCell(text: string): string {
  const couldBeFormula = /^[\t\r]|^\s*[=+\-@]/.test(text) && !/^\s*[+-]?\d+(\.\d+)?\s*$/.test(text);
  const guarded = couldBeFormula ? `'${text}` : text;
  return /^#|[,;"\t\r\n]/.test(text) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

export function toCsv(rows: (string | number)[][]): string {
  const cell = (value: string | number): string =>
    typeof value === "string" ? textCell(value) : Number.isNaN(value) ? "" : String(value);
  return rows.map((row) => `${row.map(cell).join(",")}\n`).join("");
}
