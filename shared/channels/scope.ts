/** What a request sees. The gateway works it out once, and it reaches every subgraph. */
export interface Scope {
  readonly channel: string;
  /** The product catalog. */
  readonly catalog: string;
  readonly articleCatalog: string;
  /** Absent for the base records. */
  readonly view?: string;
  readonly currency: string;
  readonly locale: string;
  /** Serves requests whose `connector` header is missing or empty. */
  readonly connector: string;
  readonly customerGroup?: string;
  /** The id of the campaign that is served. */
  readonly campaign?: string;
  /** The group of the host that was asked. Absent when no host matched. */
  readonly hostGroup?: string;
  /** What the links of that host and mount start with: `https://www.example.com/jp`. */
  readonly baseUrl?: string;
  /** In an admin's preview, the time to go by in place of the clock, in epoch milliseconds. */
  readonly previewAt?: number;
}
