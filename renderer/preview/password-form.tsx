import { Lock } from 'lucide-react';
import { useState, type FormEvent, type ReactNode } from 'react';
import { t } from '../texts/translate.js';
import { Button } from '../widgets/button.js';
import { TextField } from '../widgets/fields.js';
import { Notice } from '../widgets/notice.js';
import { Placeholder } from '../widgets/placeholder.js';

/** Asks for a document's password. Unlike a key's, it may be typed in this window, which needs it to draw the pages. */
export function PasswordForm({
  wasWrong,
  onSubmit,
}: {
  wasWrong: boolean;
  onSubmit(password: string): void;
}): ReactNode {
  const [password, setPassword] = useState('');
  const submit = (event: FormEvent): void => {
    event.preventDefault();
    onSubmit(password);
  };
  return (
    <Placeholder icon={Lock} title={t('preview.password.title')} detail={t('preview.password.why')}>
      <form className="password-form stack tight" onSubmit={submit}>
        {wasWrong && (
          <Notice tone="bad" alert>
            {t('preview.password.wrong')}
          </Notice>
        )}
        <TextField
          type="password"
          autoComplete="off"
          // oxlint-disable-next-line jsx-a11y/no-autofocus -- only for a retry, where the focus was here already
          autoFocus={wasWrong}
          maxLength={1024}
          label={t('preview.password.label')}
          value={password}
          onChange={setPassword}
        />
        <Button type="submit" look="primary" disabled={password === ''}>
          {t('preview.password.open')}
        </Button>
      </form>
    </Placeholder>
  );
}
