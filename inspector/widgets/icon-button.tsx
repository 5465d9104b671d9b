import type { LucideIcon } from 'lucide-react';
import type { ComponentProps } from 'react';

/** A button that shows only an icon. Its label is its tooltip too, unless it is given another. */
export function IconButton({
  label,
  icon: Icon,
  ...rest
}: { label: string; icon: LucideIcon } & ComponentProps<'button'>) {
  return (
    <button type="button" className="icon-button" aria-label={label} {...rest} title={rest.title ?? label}>
      <Icon size={14} />
    </button>
  );
}
