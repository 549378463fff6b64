import { Injectable } from '@tenon/decorators';

@Injectable()
export class Omega {}
