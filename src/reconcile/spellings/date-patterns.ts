// The Spark patterns that the look of a text allows. Whether its numbers fit is for a trial to say.

/** A shape of date, and its readings. `$1` and so on carry the separators over. */
const DATE_SHAPES: readonly (readonly [shape: RegExp, patterns: readonly string[]])[] = [
  [/^\d{4}([-/. ] ?)\d\d?([-/. ] ?)\d\d?(\.?)$/, ['yyyy$1M$2d$3']],
  [/^\d\d?([-/. ] ?)\d\d?([-/. ] ?)\d{4}(\.?)$/, ['d$1M$2yyyy$3', 'M$1d$2yyyy$3']],
  [/^\d\d([-/.])\d\d?\1\d\d$/, ['d$1M$1yy', 'M$1d$1yy', 'yy$1M$1d']],
  [/^\d([-/.])\d\d?\1\d\d$/, ['d$1M$1yy', 'M$1d$1yy']],
  [/^\d{4}年\d\d?月\d\d?日$/, ['yyyy年M月d日']],
  [/^\d\d?([-/. ]{0,2})\p{L}{3,}\.?([-/, ]{0,2})\d{4}$/u, ['d$1MMM$2yyyy', 'd$1MMMM$2yyyy']],
  [/^\d\d?([-/. ]{0,2})\p{L}{3,}\.?([-/, ]{0,2})\d\d$/u, ['d$1MMM$2yy', 'd$1MMMM$2yy']],
  [/^\p{L}{3,}\.?([-/ ])\d\d?([-/, ] ?)\d{4}$/u, ['MMM$1d$2yyyy', 'MMMM$1d$2yyyy']],
  [/^\d{4}([-/ ])\p{L}{3,}\.?([-/ ])\d\d?$/u, ['yyyy$1MMM$2d', 'yyyy$1MMMM$2d']],
  [/^\p{L}{3,}\.?([-/ ])\d{4}$/u, ['MMM$1yyyy', 'MMMM$1yyyy']],
  [/^\d{8}$/, ['yyyyMMdd', 'ddMMyyyy', 'MMddyyyy']],
  [/^\d{12}$/, ['yyyyMMddHHmm']],
  [/^\d{14}$/, ['yyyyMMddHHmmss']],
  [/^\d{8}([-_ ])\d{6}$/, ['yyyyMMdd$1HHmmss']],
  [/^\d{8}T\d{6}$/, ["yyyyMMdd'T'HHmmss"]],
  [/^\d{8}T\d{6}(?:Z|[-+]\d{4})$/, ["yyyyMMdd'T'HHmmssXX"]],
];

const CLOCK =
  /(?<lead>T|,? {1,2}| - )\d\d?:\d\d(?<seconds>:\d\d(?<fraction>[.,]\d{1,9})?)?(?<half> ?[AaPp][Mm])?(?<zone> ?(?:Z|UTC|GMT|[-+]\d\d(?::?\d\d)?))?$/;

type Clock = Partial<Record<'lead' | 'seconds' | 'fraction' | 'half' | 'zone', string>>;

function zonePattern(zone: string): string {
  return zone
    .replace(/UTC|GMT/, 'z')
    .replace(/Z|[-+]\d\d:\d\d/, 'XXX')
    .replace(/[-+]\d{4}/, 'XX')
    .replace(/[-+]\d\d/, 'X');
}

/** One pattern for all the times of day, in which a part that some lack is optional. */
function clockPattern(clocks: readonly Clock[]): string {
  const part = (
    key: keyof Clock,
    within: readonly Clock[],
    pattern: (text: string, having: Clock[]) => string,
  ): string => {
    const having = within.filter((clock) => clock[key] !== undefined);
    if (having.length === 0) return '';
    const text = pattern(having[0][key] ?? '', having);
    return having.length === within.length ? text : `[${text}]`;
  };
  return part('lead', clocks, (lead, timed) => {
    const digits = timed.some(({ fraction = '' }) => fraction.length > 7) ? 9 : 6;
    const fraction = (having: Clock[]): string => part('fraction', having, (text) => text[0] + 'S'.repeat(digits));
    const seconds = part('seconds', timed, (_, having) => `:ss${fraction(having)}`);
    // Never optional: a time without its AM or PM must fail, not pass for either.
    const half = timed.find((clock) => clock.half)?.half?.replace(/\w+/, 'a') ?? '';
    return `${lead === 'T' ? "'T'" : lead}${half ? 'h' : 'H'}:mm${seconds}${half}${part('zone', timed, zonePattern)}`;
  });
}

/** The patterns that some of the texts may have been written with. */
export function patternsFor(texts: readonly string[]): string[] {
  const dates = new Set<string>();
  const clocks: Clock[] = [];
  for (const text of texts) {
    const clock = CLOCK.exec(text);
    const date = text.slice(0, clock?.index);
    const [shape, patterns] = DATE_SHAPES.find(([candidate]) => candidate.test(date)) ?? [];
    if (!shape || !patterns) continue;
    for (const pattern of patterns) dates.add(date.replace(shape, pattern));
    clocks.push(clock?.groups ?? {});
  }
  const time = clockPattern(clocks);
  return Array.from(dates, (date) => (date.includes('H') ? date : date + time));
}
