// The signalling server of `dotclock serve`: a Nostr relay that passes events on and stores none.
// The relay uses version 1 of @noble/hashes without declaring it, so package.json does.
import { EventRepository, EventType, EventUtils } from '@nostr-relay/common';
import { NostrRelay } from '@nostr-relay/core';
import { Validator } from '@nostr-relay/validator';
import { WebSocketServer } from 'ws';
import { RateLimit } from '../network/rate-limit.js';

const LARGEST_MESSAGE = 64 * 1024;
const MOST_CLIENTS = 256;

class NoStorage extends EventRepository {
  isSearchSupported = () => false;
  upsert = () => ({ isDuplicate: false });
  find = () => [];
  destroy = async () => {};
}

export function createSignalling() {
  const relay = new NostrRelay(new NoStorage(), {
    maxSubscriptionsPerClient: 8,
    filterResultCacheTtl: 0,
    eventHandlingResultCacheTtl: 0,
  });
  const validator = new Validator();
  const sockets = new WebSocketServer({ noServer: true, maxPayload: LARGEST_MESSAGE });

  /** @param {import('ws').WebSocket} socket */
  function serve(socket) {
    const rate = new RateLimit(20, 400);
    relay.handleConnection(socket);
    socket.on('error', () => socket.terminate());
    socket.on('close', () => relay.handleDisconnect(socket));
    socket.on('message', async (data) => {
      if (socket.readyState !== socket.OPEN) return;
      try {
        if (!rate.allows(performance.now())) return socket.close(1008, 'Too many messages.');
        const message = await validator.validateIncomingMessage(data);
        if (message[0] === 'EVENT' && EventUtils.getType(message[1].kind) !== EventType.EPHEMERAL) {
          return socket.close(1008, 'Only ephemeral events are passed on.');
        }
        await relay.handleMessage(socket, message);
      } catch {
        socket.close(1007, 'Not a Nostr message.');
      }
    });
  }

  return {
    /** @type {(request: import('node:http').IncomingMessage, socket: import('node:stream').Duplex, head: Buffer) => void} */
    upgrade(request, socket, head) {
      if (sockets.clients.size >= MOST_CLIENTS) socket.destroy();
      else sockets.handleUpgrade(request, socket, head, serve);
    },
    close() {
      for (const client of sockets.clients) client.terminate();
    },
  };
}
