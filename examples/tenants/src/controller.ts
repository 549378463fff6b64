import { Controller, Get, Post, Put } from '@tenon/express';
import express, { type Request, type Response } from 'express';
import type { Database } from './database';
import { Refusal } from './errors';
import type { PluginHost } from './plugin-host';

interface Note {
  readonly id: number;
  readonly text: string;
}

/** Written as if there were one tenant. */
@Controller()
export class TenantController {
  constructor(
    private readonly database: Database,
    private readonly plugins: PluginHost,
  ) {}

  @Get('/notes')
  list(): Note[] {
    return this.database.sql.prepare<[], Note>('SELECT * FROM notes').all();
  }

  @Post('/notes', express.text({ type: () => true }))
  add(req: Request, res: Response): Note {
    if (!req.body) throw new Refusal(400, 'Send the text of the note as the body.');
    const insert = this.database.sql.prepare<[string], Note>('INSERT INTO notes (text) VALUES (?) RETURNING *');
    res.status(201);
    return insert.get(this.plugins.edit(req.body))!;
  }

  @Put('/plugins/:name')
  enable(req: Request<{ name: string }>): void {
    this.plugins.enable(req.params.name);
  }
}
