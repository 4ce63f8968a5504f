import { useEffect } from 'preact/hooks';
import { api } from './api.js';
import { fieldsOf, useSubmission } from './parts/form.js';
import { FormError } from './parts/states.js';
import { go, linkTo, place } from './place.js';
import { signedIn } from './request.js';

export function SignIn() {
  const { submit, error, isBusy } = useSubmission();
  // The demo's link has the key in its fragment, which a browser sends to no server.
  const { key } = place.use().query;
  useEffect(() => {
    if (key) go(linkTo('inbox'), { replace: true });
    if (key) submit(() => api.signIn(key));
    else if (signedIn.get() === null && !isBusy) submit(api.checkSession);
  }, [key]);

  if (signedIn.use() === null && !error) return null;
  return (
    <main class="sign-in">
      <form onSubmit={(event) => submit(() => api.signIn(fieldsOf(event).key ?? ''))}>
        <h1 class="brand">
          <img src="icon.svg" alt="" /> firstreply
        </h1>
        <label>
          API key
          <input name="key" type="password" autocomplete="current-password" required autofocus />
        </label>
        <FormError message={error} />
        <button type="submit" class="primary" disabled={isBusy}>
          Sign in
        </button>
        <p class="hint">
          It is the value of <code>FIRSTREPLY_API_KEY</code>, or else in the file <code>.firstreply/api-key</code> where
          the service runs.
        </p>
      </form>
    </main>
  );
}
