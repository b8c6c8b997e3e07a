import { BlockList, isIP } from "node:net";
import { UserError } from "../support/errors";
import type { Environment } from "../support/host";

/** The proxy that the environment names for an address. As with curl, a lower-case variable comes first. */
export function proxyFor(url: URL, env: Environment): URL | undefined {
  const scheme = url.protocol.slice(0, -1);
  const name = [`${scheme}_proxy`, "all_proxy"].flatMap((each) => [each, each.toUpperCase()]).find((each) => env[each]);
  const exemptions = (env.no_proxy || env.NO_PROXY || "").toLowerCase().split(/[\s,]+/);
  if (name === undefined || exemptions.some((entry) => exempts(entry, url))) return undefined;
  const address = env[name]!.includes("://") ? env[name]! : `http://${env[name]}`;
  if (/^https?:/i.test(address) && URL.canParse(address)) return new URL(address);
  // The value is not shown, since it may hold a password.
  throw new UserError(`${name} is not the address of an HTTP or HTTPS proxy`, {
    hint: `write it as http://host:port, or add ${url.hostname} to NO_PROXY`,
  });
}

/** An entry is `*`, an address, a range of addresses, or a domain with its subdomains, perhaps with a port. */
function exempts(entry: string, url: URL): boolean {
  const host = url.hostname.replace(/^\[|\]$/g, "");
  if (entry === "*" || entry === host) return true;
  const [, network = "", bits] = /^(.+)\/(\d+)$/.exec(entry) ?? [];
  if (isIP(network)) return isInRange(host, network, Number(bits));
  const [, domain, port] = /^\*?\.?(.+?)(?::(\d+))?$/.exec(entry) ?? [];
  if (port !== undefined && port !== (url.port || (url.protocol === "https:" ? "443" : "80"))) return false;
  return domain !== undefined && `.${url.hostname}`.endsWith(`.${domain}`);
}

function isInRange(address: string, network: string, bits: number): boolean {
  const [family, width] = isIP(network) === 4 ? (["ipv4", 32] as const) : (["ipv6", 128] as const);
  if (isIP(address) !== isIP(network) || bits > width) return false;
  const range = new BlockList();
  range.addSubnet(network, bits, family);
  return range.check(address, family);
}
