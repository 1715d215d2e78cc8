import type { InputHTMLAttributes, SyntheticEvent } from 'react';

export function Field({ label, ...input }: { label: string } & InputHTMLAttributes<HTMLInputElement>) {
  return (
    <label>
      {label}
      <input required {...input} />
    </label>
  );
}

/** Gives what was typed into the field of that name. */
export type Fields = (name: string) => string;

export function onSubmit(handle: (field: Fields) => void) {
  return (event: SyntheticEvent<HTMLFormElement>): void => {
    event.preventDefault();
    const form = new FormData(event.currentTarget);
    handle((name) => String(form.get(name) ?? ''));
  };
}
