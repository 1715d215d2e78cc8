import { Agent as HttpAgent } from 'node:http';
import { Agent as HttpsAgent } from 'node:https';
import type { SecureContextOptions } from 'node:tls';
import { HttpProxyAgent } from 'http-proxy-agent';
import { HttpsProxyAgent } from 'https-proxy-agent';
import { proxyFor } from './proxy.js';

/** Idle sockets close before the five seconds after which many servers drop theirs. */
const KEEP_ALIVE = { keepAlive: true, timeout: 4000 };

/** Gives the connection pool for a URL: a direct one, or one through the proxy that the environment names. */
export type Agents = (url: URL) => HttpAgent;

export function createAgents(tls: SecureContextOptions = {}): Agents {
  const options = { ...KEEP_ALIVE, ...tls };
  const agents = new Map<string, HttpAgent>();

  function create(isSecure: boolean, proxy: string | undefined): HttpAgent {
    if (!proxy) return isSecure ? new HttpsAgent(options) : new HttpAgent(options);
    const agent = isSecure ? new HttpsProxyAgent(proxy, KEEP_ALIVE) : new HttpProxyAgent(proxy, KEEP_ALIVE);
    // The constructor's options are for the connection to the proxy. These are for the server behind it.
    Object.assign(agent.options, options);
    return agent;
  }

  return (url) => {
    const proxy = proxyFor(url, process.env);
    const key = `${url.protocol}${proxy ?? ''}`;
    const agent = agents.get(key) ?? create(url.protocol === 'https:', proxy);
    agents.set(key, agent);
    return agent;
  };
}

export const defaultAgents: Agents = createAgents();
