import { Injectable } from '@tenon/modules';
import type { Mailer } from '../mail/mailers';

@Injectable()
export class Orders {
  constructor(readonly mailer: Mailer) {}
}
