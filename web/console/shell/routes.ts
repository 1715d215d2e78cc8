import {
  CalendarRange,
  ChartColumn,
  CreditCard,
  Equal,
  FolderTree,
  Gauge,
  Globe,
  KeyRound,
  ListOrdered,
  type LucideIcon,
  MailWarning,
  Newspaper,
  Package,
  Search,
  ShoppingBag,
  SlidersHorizontal,
  TicketPercent,
  Truck,
  Users,
} from 'lucide-react';
import { type ComponentType, lazy } from 'react';
import type { Role } from '../api/generated/identity';

export interface Section {
  /** Routes and links inside the page are relative to this. A link to another section starts with `~/admin`. */
  readonly path: string;
  readonly label: string;
  readonly icon: LucideIcon;
  /** Who sees it, besides `admin`. */
  readonly roles: readonly Role[];
  readonly page: ComponentType;
}

/** In the order of the navigation. A key lands on the first section that it may see. */
export const SECTIONS: readonly Section[] = [
  {
    path: '/search',
    label: 'Search workbench',
    icon: Search,
    roles: ['merchandiser'],
    page: lazy(() => import('../workbench/workbench-page')),
  },
  {
    path: '/analytics',
    label: 'Search analytics',
    icon: ChartColumn,
    roles: ['merchandiser'],
    page: lazy(() => import('../analytics/analytics-page')),
  },
  {
    path: '/catalog',
    label: 'Catalog',
    icon: Package,
    roles: ['feed', 'merchandiser'],
    page: lazy(() => import('../catalog/catalog-section')),
  },
  {
    path: '/rules',
    label: 'Rules',
    icon: ListOrdered,
    roles: ['merchandiser'],
    page: lazy(() => import('../rules/rules-page')),
  },
  {
    path: '/synonyms',
    label: 'Synonyms',
    icon: Equal,
    roles: ['merchandiser'],
    page: lazy(() => import('../synonyms/synonyms-page')),
  },
  {
    path: '/search-settings',
    label: 'Search settings',
    icon: SlidersHorizontal,
    roles: ['merchandiser'],
    page: lazy(() => import('../search-settings/search-settings-page')),
  },
  {
    path: '/categories',
    label: 'Dynamic categories',
    icon: FolderTree,
    roles: ['merchandiser'],
    page: lazy(() => import('../categories/categories-page')),
  },
  {
    path: '/campaigns',
    label: 'Campaigns',
    icon: CalendarRange,
    roles: ['merchandiser'],
    page: lazy(() => import('../campaigns/campaigns-page')),
  },
  {
    path: '/channels',
    label: 'Channels',
    icon: Globe,
    roles: ['merchandiser'],
    page: lazy(() => import('../channels/channels-page')),
  },
  {
    path: '/discounts',
    label: 'Discount codes',
    icon: TicketPercent,
    roles: ['merchandiser'],
    page: lazy(() => import('../discounts/discounts-page')),
  },
  {
    path: '/shipping',
    label: 'Shipping and tax',
    icon: Truck,
    roles: [],
    page: lazy(() => import('../shipping/shipping-page')),
  },
  {
    path: '/articles',
    label: 'Articles',
    icon: Newspaper,
    roles: ['author'],
    page: lazy(() => import('../articles/articles-section')),
  },
  {
    path: '/orders',
    label: 'Orders',
    icon: ShoppingBag,
    roles: ['orders'],
    page: lazy(() => import('../orders/orders-section')),
  },
  {
    path: '/payments',
    label: 'Payments',
    icon: CreditCard,
    roles: ['orders'],
    page: lazy(() => import('../orders/payments-page')),
  },
  {
    path: '/customers',
    label: 'Customers',
    icon: Users,
    roles: ['orders'],
    page: lazy(() => import('../customers/customers-section')),
  },
  {
    path: '/deliveries',
    label: 'Failed deliveries',
    icon: MailWarning,
    roles: ['orders'],
    page: lazy(() => import('../orders/deliveries-page')),
  },
  {
    path: '/overview',
    label: 'Overview',
    icon: Gauge,
    roles: ['metrics', 'merchandiser', 'orders'],
    page: lazy(() => import('../overview/overview-page')),
  },
  {
    path: '/staff',
    label: 'Staff',
    icon: KeyRound,
    roles: [],
    page: lazy(() => import('../staff/staff-page')),
  },
];
