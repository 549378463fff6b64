import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';

@Entity()
export class Invoice {
  @PrimaryGeneratedColumn() id!: number;
  @Column() customer!: string;
  @Column() cents!: number;
  @Column() currency!: string;
  @Column() issuedBy!: string;
}
