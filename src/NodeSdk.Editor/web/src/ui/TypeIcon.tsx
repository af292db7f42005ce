import {
  Archive,
  Bell,
  Boxes,
  Brain,
  ChartColumn,
  ClipboardList,
  Cpu,
  Database,
  GitBranch,
  LifeBuoy,
  LogIn,
  LogOut,
  type LucideIcon,
  MessageSquare,
  Play,
  Plug,
  Puzzle,
  Sparkles,
  StickyNote,
  Wrench,
  Zap,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { colorOf } from './theme';

/** Those of the built-in categories. The whole set would triple the bundle. */
const ICONS = new Map<string | undefined, LucideIcon>(
  Object.entries({
    archive: Archive,
    bell: Bell,
    boxes: Boxes,
    brain: Brain,
    'chart-column': ChartColumn,
    'clipboard-list': ClipboardList,
    cpu: Cpu,
    database: Database,
    'git-branch': GitBranch,
    'life-buoy': LifeBuoy,
    'log-in': LogIn,
    'log-out': LogOut,
    'message-square': MessageSquare,
    play: Play,
    plug: Plug,
    sparkles: Sparkles,
    'sticky-note': StickyNote,
    wrench: Wrench,
    zap: Zap,
  }),
);

export function TypeIcon({ icon, color }: { icon?: string; color?: string }): ReactNode {
  const chosen = { Icon: ICONS.get(icon) ?? Puzzle };
  return (
    <span className="type-icon" style={{ background: colorOf(color) }}>
      {icon && /^\p{Extended_Pictographic}/u.test(icon) ? icon : <chosen.Icon size={13} />}
    </span>
  );
}
