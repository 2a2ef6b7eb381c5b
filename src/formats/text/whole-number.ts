import { quoted } from '../../base/text.js';

const THOUSANDS = /^[1-9]\d{0,2}([,.'’_\s])\d{3}(?:\1\d{3})*$/;

/** Whether a field is meant as a number, valid or not. */
export const looksNumeric = (field: string): boolean => /^[-+−]?\d[\d,.'’_\s]*(e[-+]?\d+)?$/i.test(field);

/**
 * A whole number of 0 or more as people and spreadsheets write it or, as text, why the field is not one. A table with
 * semicolons comes from a place where the comma is the decimal mark.
 */
export function parseWholeNumber(field: string, delimiter: string): number | string {
  const text = field.replace(/^\+/, '');
  const refusal = (cause: string): string => `is ${quoted(field)}, ${cause}`;
  let value: number;
  if (/^\d+$/.test(text)) {
    value = Number(text);
  } else if (/^[1-9]\d{0,2}[.,]\d{3}$/.test(text) && (text.includes('.') || delimiter === ';')) {
    return refusal('which could be a fraction or thousands. Write it with digits only');
  } else if (THOUSANDS.test(text)) {
    value = Number(text.replace(/\D/g, ''));
  } else if (/^\d+[.,]0+$/.test(text)) {
    value = parseInt(text, 10);
  } else if (/^\d([.,]\d+)?e\+?\d+$/i.test(text)) {
    value = Number(text.replace(',', '.'));
    // R writes 1e+05 only where that is exact. Excel's 4.31E+07 has lost its last digits.
    if (text.includes('E') && text.split('E')[0].replace(/\D/g, '').length < String(value).length) {
      return refusal('which a spreadsheet has rounded. Format the column as whole numbers and save it again');
    }
  } else if (!looksNumeric(text)) {
    return field === '' ? 'is missing. Fill it in' : refusal('not a whole number. Correct it');
  } else {
    return refusal(/^[-−]/.test(text) ? 'which is negative. Correct it' : 'not a whole number. Correct it');
  }
  return Number.isSafeInteger(value) ? value : refusal('which is fractional or too large. Correct it');
}
