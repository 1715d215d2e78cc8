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
  /** The heading that it is listed under. */
  readonly group: 'Merchandising' | 'Shop' | 'Selling' | 'Operations';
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
    group: 'Merchandising',
    icon: Search,
    roles: ['merchandiser'],
    page: lazy(() => import('../workbench/workbench-page')),
  },
  {
    path: '/analytics',
    label: 'Search analytics',
    group: 'Merchandising',
    icon: ChartColumn,
    roles: ['merchandiser'],
    page: lazy(() => import('../analytics/analytics-page')),
  },
  {
    path: '/rules',
    label: 'Rules',
    group: 'Merchandising',
    icon: ListOrdered,
    roles: ['merchandiser'],
    page: lazy(() => import('../rules/rules-page')),
  },
  {
    path: '/synonyms',
    label: 'Synonyms',
    group: 'Merchandising',
    icon: Equal,
    roles: ['merchandiser'],
    page: lazy(() => import('../synonyms/synonyms-page')),
  },
  {
    path: '/search-settings',
    label: 'Search settings',
    group: 'Merchandising',
    icon: SlidersHorizontal,
    roles: ['merchandiser'],
    page: lazy(() => import('../search-settings/search-settings-page')),
  },
  {
    path: '/categories',
    label: 'Dynamic categories',
    group: 'Merchandising',
    icon: FolderTree,
    roles: ['merchandiser'],
    page: lazy(() => import('../categories/categories-page')),
  },
  {
    path: '/campaigns',
    label: 'Campaigns',
    group: 'Merchandising',
    icon: CalendarRange,
    roles: ['merchandiser'],
    page: lazy(() => import('../campaigns/campaigns-page')),
  },
  {
    path: '/catalog',
    label: 'Catalog',
    group: 'Shop',
    icon: Package,
    roles: ['feed', 'merchandiser'],
    page: lazy(() => import('../catalog/catalog-section')),
  },
  {
    path: '/articles',
    label: 'Articles',
    group: 'Shop',
    icon: Newspaper,
    roles: ['author'],
    page: lazy(() => import('../articles/articles-section')),
  },
  {
    path: '/channels',
    label: 'Channels',
    group: 'Shop',
    icon: Globe,
    roles: ['merchandiser'],
    page: lazy(() => import('../channels/channels-page')),
  },
  {
    path: '/discounts',
    label: 'Discount codes',
    group: 'Shop',
    icon: TicketPercent,
    roles: ['merchandiser'],
    page: lazy(() => import('../discounts/discounts-page')),
  },
  {
    path: '/shipping',
    label: 'Shipping and tax',
    group: 'Shop',
    icon: Truck,
    roles: [],
    page: lazy(() => import('../shipping/shipping-page')),
  },
  {
    path: '/orders',
    label: 'Orders',
    group: 'Selling',
    icon: ShoppingBag,
    roles: ['orders'],
    page: lazy(() => import('../orders/orders-section')),
  },
  {
    path: '/payments',
    label: 'Payments',
    group: 'Selling',
    icon: CreditCard,
    roles: ['orders'],
    page: lazy(() => import('../orders/payments-page')),
  },
  {
    path: '/customers',
    label: 'Customers',
    group: 'Selling',
    icon: Users,
    roles: ['orders'],
    page: lazy(() => import('../customers/customers-section')),
  },
  {
    path: '/deliveries',
    label: 'Failed deliveries',
    group: 'Selling',
    icon: MailWarning,
    roles: ['orders'],
    page: lazy(() => import('../orders/deliveries-page')),
  },
  {
    path: '/overview',
    label: 'Overview',
    group: 'Operations',
    icon: Gauge,
    roles: ['metrics', 'merchandiser', 'orders'],
    page: lazy(() => import('../overview/overview-page')),
  },
  {
    path: '/staff',
    label: 'Staff',
    group: 'Operations',
    icon: KeyRound,
    roles: [],
    page: lazy(() => import('../staff/staff-page')),
  },
];
