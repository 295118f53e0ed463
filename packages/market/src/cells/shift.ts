import { frequencyOf, irregular, tradedWeekdays } from '../series/frequency.ts';
import { FRIDAY, isWeekend, periodsOn, SATURDAY, weekday, type Day } from './calendar.ts';

/** Each day, a number of the series' own `periods` later. In daily data without weekends, those are working days. */
export function shifted(days: readonly Day[], periods: number): Day[] {
  const sorted = [...new Set(days)].sort((a, b) => a - b);
  const { name, period, spacing } = frequencyOf(sorted) ?? irregular(sorted);
  if (period) return days.map((day) => periodsOn(period, day, periods));
  const traded = tradedWeekdays(sorted);
  if (name !== 'daily' || traded.length > 5) return days.map((day) => day + periods * (spacing || 1));
  const step = Math.sign(periods);
  // A week of five days that leaves out Friday and Saturday is moved on to Monday to Friday, but not back from it.
  const isGulf = !traded.includes(FRIDAY) && !traded.includes(SATURDAY) && step < 0;
  const isClosed = (day: Day): boolean => (isGulf ? weekday(day) >= FRIDAY : isWeekend(day));
  return days.map((start) => {
    let day = start;
    for (let left = Math.abs(periods); left > 0; left -= Number(!isClosed(day))) day += step;
    return day;
  });
}
