import { Injectable } from '@tenon/decorators';

// It stands on a later line than Omega does in its file.
@Injectable()
export class Alpha {}
