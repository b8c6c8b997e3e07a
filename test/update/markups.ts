import { history } from "../helpers/repository";

export const SITE = "https://github.com/acme/shop";

/** A file in each markup, and what two commits add above its release. */
export const MARKUPS: Record<string, [top: string, added: string, rest: string]> = {
  "CHANGES.rst": [
    "=======\nChanges\n=======\n\n",
    `1.1.0 (2024-06-01)\n==================\n\nAdded\n-----\n\n* Take \`\`coupon\`\` codes (\`#7 <${SITE}/pull/7>\`_)\n\nFixed\n-----\n\n* Round \\*all\\* totals\n\n`,
    `1.0.0 (2024-01-02)\n==================\n\nAdded\n-----\n\n* Cart (\`#1 <${SITE}/pull/1>\`_)\n* Prices (\`#2 <${SITE}/pull/2>\`_)\n`,
  ],
  "docs/changelog.rst": [
    "Changelog\n=========\n\n",
    `.. _v1.1.0:\n\n${"-".repeat(20)}\n1.1.0 - June 1, 2024\n${"-".repeat(20)}\n\n    - Take \`\`coupon\`\` codes (#7).\n    - Round \\*all\\* totals.\n\n`,
    `.. _v1.0.0:\n\n${"-".repeat(24)}\n1.0.0 - January 12, 2024\n${"-".repeat(24)}\n\n    - Cart (#1).\n    - Prices (#2).\n`,
  ],
  "CHANGELOG.adoc": [
    "= Changelog\n:toc:\n\n",
    `[[v1.1.0]]\n== 1.1.0 (2024-06-01)\n\n=== Added\n\n* Take \`coupon\` codes (${SITE}/pull/7[#7])\n\n=== Fixed\n\n* Round &#42;all&#42; totals\n\n`,
    `[[v1.0.0]]\n== 1.0.0 (2024-01-02)\n\n=== Added\n\n* Cart (${SITE}/pull/1[#1])\n* Prices (${SITE}/pull/2[#2])\n\n----\n== 9.9.9\n----\n`,
  ],
  "History.rdoc": [
    "",
    "=== 1.1.0 / 2024-06-01\n\n* Take +coupon+ codes (#7)\n* Round <tt>\\*all\\*</tt> totals\n\n",
    "=== 1.0.0 / 2024-01-02\n\n* Cart (#1)\n* Prices (#2)\n",
  ],
  NEWS: [
    "Shop news, for version 2.0 see elsewhere.\n\n",
    "Version 1.1.0 (2024-06-01)\n\n  * Take `coupon` codes (#7)\n  * Round *all* totals\n\n",
    "Version 1.0.0 (2024-01-02)\n\n  * Cart (#1)\n  * Prices (#2)\n",
  ],
  ChangeLog: [
    "",
    "2024.06.01, Version 1.1.0\n\n* Take `coupon` codes (#7)\n\n* Round *all* totals\n\n",
    "2024.01.02, Version 1.0.0\n\nChanges since version 0.9.0:\n\n* Cart (#1)\n\n* Prices (#2)\n",
  ],
  "doc/NEWS": [
    "",
    "* Changes in release 1.1.0 (2024-06-01)\n\n** Added\n\n- Take `coupon` codes (#7)\n\n** Fixed\n\n- Round *all* totals\n\n",
    "* Changes in release 1.0.0 (2024-01-02)\n\n** Added\n\n- Cart (#1)\n- Prices (#2)\n",
  ],
  "NEWS.adoc": [
    "News\n====\n\n",
    "1.1.0\n-----\n\n* Take `coupon` codes (#7)\n* Round &#42;all&#42; totals\n\n",
    "1.0.0\n-----\n\n* Cart (#1)\n* Prices (#2)\n",
  ],
  "CHANGES.txt": [
    "",
    "Release 1.1.0\n=============\n\n- Take `coupon` codes (#7)\n- Round *all* totals\n\n",
    "Release 1.0.0\n=============\n\n- Cart (#1)\n- Prices (#2)\n",
  ],
};

export function released(name: string, text: string | Buffer) {
  const repo = history()
    .commit("feat: cart", { [name]: text })
    .tag("v1.0.0");
  repo.git("remote", "add", "origin", SITE);
  return repo.commits("feat: take `coupon` codes (#7)", "fix: round *all* totals");
}
