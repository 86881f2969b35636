import type { LabApi } from '../../shared/api';
import { LabClient } from '../../shared/api/client';
import { PROJECT_CHANGED, SECRET_PARAMETER, SOCKET_PATH } from '../../shared/api/wire';
import { Emitter } from '../../shared/emitter';

const secret = new URLSearchParams(location.search).get(SECRET_PARAMETER) ?? '';
const query = `?${new URLSearchParams({ [SECRET_PARAMETER]: secret })}`;
const socket = new WebSocket(`ws://${location.host}${SOCKET_PATH}${query}`);
const client = new LabClient((json) => {
  // Sending on a closing socket logs an error. The close that follows fails the request anyway.
  if (socket.readyState < WebSocket.CLOSING) socket.send(json);
});

export const lab: LabApi = client;
export const disconnected = new Emitter();
export const MAIN_WINDOW_URL = `/${query}`;

export const connected = new Promise<void>((resolve, reject) => {
  socket.onopen = () => resolve();
  socket.onerror = () => reject(new Error('SPS does not answer. Start it again.'));
});

socket.onmessage = ({ data }) => void client.received(data);
socket.onclose = ({ code }) => {
  if (code === PROJECT_CHANGED) return location.reload();
  disconnected.emit();
  client.closed();
};
