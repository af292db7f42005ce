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
import { createElement, type ReactNode } from 'react';
import { colorOf } from './theme';

/** The icons of the built-in categories. The whole set of icons would triple the size of the bundle. */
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

/** Shows a node type's icon, which is an emoji or the name of a built-in icon. */
export function TypeIcon({ icon, color }: { icon?: string; color?: string }): ReactNode {
  const isEmoji = icon !== undefined && /^\p{Extended_Pictographic}/u.test(icon);
  return (
    <span className="type-icon" style={{ background: colorOf(color) }}>
      {isEmoji ? icon : createElement(ICONS.get(icon) ?? Puzzle, { size: 13 })}
    </span>
  );
}
