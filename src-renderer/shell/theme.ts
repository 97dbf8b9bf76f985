import { useSyncExternalStore } from 'react';
import { useApp } from '../state/app.ts';

const systemDark = matchMedia('(prefers-color-scheme: dark)');

function watchSystem(onChange: () => void): () => void {
  systemDark.addEventListener('change', onChange);
  return () => systemDark.removeEventListener('change', onChange);
}

export function useDark(): boolean {
  const theme = useApp(({ settings }) => settings.theme);
  const system = useSyncExternalStore(watchSystem, () => systemDark.matches);
  return theme === 'system' ? system : theme === 'dark';
}
