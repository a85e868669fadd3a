/** Makes text safe in XML and HTML, as content or as a quoted attribute. */
export function escapeMarkup(text: string): string {
  // XML has no way at all to write most control characters, or half of a surrogate pair.
  return text
    .replace(/(?![\t\n\r])[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, '\uFFFD')
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
