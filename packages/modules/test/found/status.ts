import { Injectable } from '@tenon/modules';

@Injectable()
export class Status {}
