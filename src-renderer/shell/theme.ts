import { create } from 'zustand';
import { useApp } from '../state/app.ts';

const systemDark = matchMedia('(prefers-color-scheme: dark)');

// Read once: in Chromium, asking again just after a change swallows the event that would tell of it.
const useSystemDark = create(() => systemDark.matches);
systemDark.addEventListener('change', ({ matches }) => useSystemDark.setState(matches, true));

export function useDark(): boolean {
  const theme = useApp(({ settings }) => settings.theme);
  const system = useSystemDark();
  return theme === 'system' ? system : theme === 'dark';
}
