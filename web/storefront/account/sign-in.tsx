import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { cache } from '../graph/hooks';
import { request, succeeded } from '../graph/request';
import { signIn } from '../graph/session';
import { Field, type Fields, onSubmit } from '../ui/form';
import { ErrorMessage, Heading } from '../ui/states';
import { SignUp } from './generated/account';

export function SignIn() {
  const [isNew, setIsNew] = useState(false);
  const enter = useMutation({
    async mutationFn(field: Fields) {
      const [email, password] = [field('email'), field('password')];
      if (isNew) {
        const customer = { email, password, firstName: field('firstName'), lastName: field('lastName') };
        succeeded((await request(SignUp, { customer })).signUp);
      }
      await signIn({ username: email, password });
    },
    // A customer's group may have other prices, in searches too.
    onSuccess: () => cache.invalidateQueries(),
  });
  const action = isNew ? 'Create account' : 'Sign in';

  function switchForm(): void {
    setIsNew(!isNew);
    enter.reset();
  }

  return (
    <form className="stack narrow" onSubmit={onSubmit((field) => enter.isPending || enter.mutate(field))}>
      <Heading>{action}</Heading>
      {isNew && (
        <div className="pair">
          <Field label="First name" name="firstName" autoComplete="given-name" />
          <Field label="Last name" name="lastName" autoComplete="family-name" />
        </div>
      )}
      <Field label="Email" name="email" type="email" autoComplete="username" />
      <Field
        label="Password"
        name="password"
        type="password"
        autoComplete={isNew ? 'new-password' : 'current-password'}
      />
      <ErrorMessage error={enter.error} />
      <button type="submit" className="button" aria-disabled={enter.isPending}>
        {action}
      </button>
      <button type="button" className="text-button" onClick={switchForm}>
        {isNew ? 'I have an account' : 'I am new here'}
      </button>
    </form>
  );
}
