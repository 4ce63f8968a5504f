import type { ComponentChildren } from 'preact';
import type { Loaded } from '../use-loaded.js';

export function Empty({ title, children }: { title: string; children?: ComponentChildren }) {
  return (
    <div class="empty">
      <strong>{title}</strong>
      {children && <p>{children}</p>}
    </div>
  );
}

export function Loading({ children = 'Loading…' }: { children?: ComponentChildren }) {
  return (
    <div class="empty loading" aria-busy>
      <p>{children}</p>
    </div>
  );
}

export function FormError({ message }: { message: string | undefined }) {
  if (!message) return null;
  return (
    <p class="problem" role="alert">
      {message}
    </p>
  );
}

/** What has loaded; or that it is loading; or why it did not, above whatever loaded before. */
export function Await<Value>(props: { loaded: Loaded<Value>; children(value: Value): ComponentChildren }) {
  const { value, error, reload } = props.loaded;
  return (
    <>
      {error && (
        <div class="problem banner" role="alert">
          <span>{error}</span>
          <button type="button" onClick={reload}>
            Try again
          </button>
        </div>
      )}
      {value === undefined ? !error && <Loading /> : props.children(value)}
    </>
  );
}
