import assert from 'node:assert/strict';
import { test } from 'node:test';
import { isFromThisMachine } from '../../../js/cli/project-zip.js';

test("a project's source is served only to this machine's own pages", () => {
  const gets = (remoteAddress, host) =>
    isFromThisMachine({ socket: { remoteAddress }, headers: { host } });
  for (const address of ['127.0.0.1', '::1', '::ffff:127.0.0.1'])
    assert(gets(address, 'localhost:4194'));
  for (const address of ['192.168.1.7', '::12', undefined])
    assert(!gets(address, 'localhost:4194'));
  assert(!gets('127.0.0.1', 'example.org:4194'));
});
