const NONE = '–';

export const formatShare = (share: number | null): string =>
  share === null ? NONE : share.toLocaleString(undefined, { style: 'percent', maximumFractionDigits: 1 });

export const formatPosition = (position: number | null): string =>
  position === null
    ? NONE
    : position.toLocaleString(undefined, { minimumFractionDigits: 1, maximumFractionDigits: 1 });

/** Searches are counted by days in UTC, wherever the reader is. */
export const formatDay = (day: string): string =>
  new Date(day).toLocaleDateString(undefined, { dateStyle: 'medium', timeZone: 'UTC' });
