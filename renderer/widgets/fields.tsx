import { useId, type ComponentProps, type ReactNode } from 'react';

interface Labelled {
  readonly label: string;
  readonly hint?: string;
}

function Field(
  props: Labelled & { children: (link: { id: string; 'aria-describedby'?: string }) => ReactNode },
): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{props.label}</label>
      {props.children({ id, 'aria-describedby': props.hint && `${id}-hint` })}
      {props.hint && (
        <p id={`${id}-hint`} className="muted small">
          {props.hint}
        </p>
      )}
    </div>
  );
}

type TextProps = Labelled & Omit<ComponentProps<'input'>, 'onChange'> & { onChange(value: string): void };

export function TextField({ label, hint, onChange, ...rest }: TextProps): ReactNode {
  return (
    <Field label={label} hint={hint}>
      {(link) => <input spellCheck={false} {...link} {...rest} onChange={(event) => onChange(event.target.value)} />}
    </Field>
  );
}

interface OneOf<Value extends string, Option> extends Labelled {
  readonly value: Value | undefined;
  readonly options: readonly (Option & { readonly value: Value; readonly disabled?: boolean })[];
  onChange(value: NoInfer<Value>): void;
}

export function SelectField<Value extends string>(props: OneOf<Value, { label: string }>): ReactNode {
  return (
    <Field label={props.label} hint={props.hint}>
      {(link) => (
        <select {...link} value={props.value} onChange={(event) => props.onChange(event.target.value as Value)}>
          {props.options.map(({ value, label, disabled }) => (
            <option key={value} value={value} disabled={disabled}>
              {label}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

export function RadioField<Value extends string>(
  props: OneOf<Value, { label: ReactNode; hint?: ReactNode }>,
): ReactNode {
  const name = useId();
  return (
    <fieldset className="stack tight">
      <legend>{props.label}</legend>
      {props.options.map(({ value, label, hint, disabled }) => (
        <label key={value} className="choice boxed">
          <input
            type="radio"
            name={name}
            checked={value === props.value}
            disabled={disabled}
            onChange={() => props.onChange(value)}
          />
          <Caption label={label} hint={hint} />
        </label>
      ))}
    </fieldset>
  );
}

export function CheckField(props: Labelled & { checked: boolean; onChange(checked: boolean): void }): ReactNode {
  return (
    <label className="choice">
      <input type="checkbox" checked={props.checked} onChange={(event) => props.onChange(event.target.checked)} />
      <Caption label={props.label} hint={props.hint} />
    </label>
  );
}

function Caption({ label, hint }: { label: ReactNode; hint?: ReactNode }): ReactNode {
  return (
    <div className="grow">
      <strong>{label}</strong>
      {hint && <div className="muted small">{hint}</div>}
    </div>
  );
}

export function optionsOf<const Value extends string>(
  values: readonly Value[],
  labelOf: (value: Value) => string,
): { value: Value; label: string }[] {
  return values.map((value) => ({ value, label: labelOf(value) }));
}
