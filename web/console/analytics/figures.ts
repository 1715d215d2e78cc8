const NONE = '–';

export const formatShare = (share: number | null): string =>
  share === null ? NONE : share.toLocaleString(undefined, { style: 'percent', maximumFractionDigits: 1 });

export const formatPosition = (position: number | null): string =>
  position === null
    ? NONE
    : position.toLocaleString(undefined, { minimumFractionDigits: 1, maximumFractionDigits: 1 });
