interface Choice {
  readonly label: string;
  readonly provider: string;
  readonly token?: string;
}

const TEST_CHOICES: readonly Choice[] = [
  { label: 'Approve the payment', provider: 'test', token: 'approve' },
  { label: 'Decline the payment', provider: 'test', token: 'decline' },
];

const LABELS = new Map([
  ['stripe', 'Pay online with Stripe'],
  ['manual', 'Arrange payment with the shop'],
]);

/** The ways to pay through the shop's providers. The first is the default. */
export function choicesOf(providers: readonly string[]): readonly Choice[] {
  if (providers.includes('test')) return TEST_CHOICES;
  return providers.map((provider) => ({ provider, label: LABELS.get(provider) ?? provider }));
}

/** The form's field `choice` is the index of the chosen one. */
export function PaymentChoices({ choices }: { choices: readonly Choice[] }) {
  const isTest = choices === TEST_CHOICES;
  return (
    <fieldset className="stack">
      <legend>{isTest ? 'Test payment' : 'Payment'}</legend>
      {isTest && (
        <p className="muted">The demo’s test provider moves no money. Choose what it should answer.</p>
      )}
      {choices.map(({ label }, index) => (
        <label key={label} className="row">
          <input type="radio" name="choice" value={index} defaultChecked={index === 0} /> {label}
        </label>
      ))}
    </fieldset>
  );
}
